#include "core/output/text/tables.hpp"

#include "core/base/strings/option_names.hpp"

namespace klcf {
namespace {

constexpr std::string_view no_name = ".";

/// The first columns of a table of sites or products.
template <class Row, class Named>
Schema<Row> found_columns(std::string_view title, const std::vector<Named>& sought,
                          std::size_t Row::*index) {
  return Schema<Row>()
      .add(title,
           [&sought, index](const Row& row) { return std::string_view(sought[row.*index].name); })
      .add("genome", &Row::genome);
}

template <class Row>
void add_place_columns(Schema<Row>& columns) {
  columns.add("record", &Row::record)
      .add("strand", &Row::strand)
      .add("start", &Row::start)
      .add("end", &Row::end);
}

template <class Value>
Schema<PairRow<Value>> pair_columns(const Names& names, std::string_view first = "name1",
                                    std::string_view second = "name2") {
  using Row = PairRow<Value>;
  return Schema<Row>()
      .add(first, [&names](const Row& row) { return std::string_view(names[row.first]); })
      .add(second, [&names](const Row& row) {
        return row.second == no_genome ? no_name : std::string_view(names[row.second]);
      });
}

template <class Value, class Cell>
auto figure(Cell Value::*member) {
  return [member](const PairRow<Value>& row) { return row.value.*member; };
}

template <class Value>
void add_fraction_columns(Schema<PairRow<Value>>& columns) {
  columns.add("aligned_fraction1", [](const auto& row) { return row.value.aligned_fractions[0]; })
      .add("aligned_fraction2", [](const auto& row) { return row.value.aligned_fractions[1]; });
}

Schema<PairRow<Identity>> with_identities(Schema<PairRow<Identity>> columns) {
  add_fraction_columns(columns.add("ani", figure(&Identity::ani)));
  return columns.add("total_ani", figure(&Identity::total_ani))
      .add("snps", figure(&Identity::snps));
}

}  // namespace

Schema<Match> match_columns(const Genome& first, const Genome& second) {
  Schema<Match> columns;
  columns.add("length", &Match::length)
      .add("mismatches", &Match::mismatches)
      .add("strand", [](const Match& match) { return match.second.strand; });
  const auto add_side = [&](std::array<std::string_view, 3> titles, const Genome& genome,
                            Location Match::*side) {
    columns
        .add(titles[0],
             [&genome, side](const Match& match) {
               return match.length == 0
                          ? no_name
                          : std::string_view(genome.records()[(match.*side).record].name);
             })
        .add(titles[1], [side](const Match& match) { return (match.*side).start; })
        .add(titles[2], [side](const Match& match) { return (match.*side).start + match.length; });
  };
  add_side({"name1", "start1", "end1"}, first, &Match::first);
  add_side({"name2", "start2", "end2"}, second, &Match::second);
  return columns;
}

Schema<Site> site_columns(const std::vector<Pattern>& patterns) {
  Schema<Site> columns = found_columns("pattern", patterns, &Site::pattern);
  add_place_columns(columns);
  return columns.add("mismatches", &Site::mismatches).add("site", &Site::letters);
}

Schema<SiteCount> site_count_columns(const std::vector<Pattern>& patterns) {
  return found_columns("pattern", patterns, &SiteCount::pattern)
      .add("hits", &SiteCount::hits)
      .add("fewest_mismatches", &SiteCount::fewest_mismatches);
}

Schema<Product> product_columns(const std::vector<Assay>& assays) {
  Schema<Product> columns = found_columns("assay", assays, &Product::assay);
  add_place_columns(columns);
  return columns.add("size", &Product::size)
      .add("forward_mismatches", &Product::forward_mismatches)
      .add("reverse_mismatches", &Product::reverse_mismatches)
      .add("probe_mismatches", &Product::probe_mismatches);
}

Schema<AssayResult> assay_result_columns(const std::vector<Assay>& assays) {
  return found_columns("assay", assays, &AssayResult::assay)
      .add("products", &AssayResult::products)
      .add("status", [](const AssayResult& result) { return name_of(result.status); });
}

Schema<MarkerRegion> marker_columns() {
  return Schema<MarkerRegion>()
      .add("record", &MarkerRegion::record)
      .add("start", &MarkerRegion::start)
      .add("end", &MarkerRegion::end)
      .add("sequence", &MarkerRegion::letters);
}

Schema<PairRow<Distance>> distance_columns(const Names& names, const Measure& measure) {
  auto columns = pair_columns<Distance>(names).add("value", figure(&Distance::value));
  if (!is_acs(measure.metric)) {
    add_fraction_columns(columns);
    return columns;
  }
  const bool is_sampled = measure.sample > 0;
  columns.add("mean_ms1", [](const auto& row) { return row.value.mean_lengths[0]; })
      .add("mean_ms2", [](const auto& row) { return row.value.mean_lengths[1]; })
      .add(is_sampled ? "lcf_at_least" : "lcf_length", figure(&Distance::longest));
  if (is_sampled) columns.add("stderr", figure(&Distance::standard_error));
  return columns;
}

Schema<PairRow<Identity>> identity_columns(const Names& names) {
  return with_identities(pair_columns<Identity>(names))
      .add("jc", figure(&Identity::jc))
      .add("sites", figure(&Identity::sites));
}

Schema<PairRow<Identity>> cluster_columns(const Names& names) {
  return with_identities(pair_columns<Identity>(names, "name", "representative"))
      .add("sites", figure(&Identity::sites));
}

Schema<PairRow<SnpDistance>> snp_columns(const Names& names) {
  const auto with_sites = [](Position SnpDistance::*count) {
    return [count](const PairRow<SnpDistance>& row) {
      return row.value.sites == 0 ? Measured() : Measured{row.value.*count};
    };
  };
  return pair_columns<SnpDistance>(names)
      .add("snps", with_sites(&SnpDistance::snps))
      .add("sites", figure(&SnpDistance::sites))
      .add("all_snps", with_sites(&SnpDistance::all_snps))
      .add("tract_sites", figure(&SnpDistance::tract_sites));
}

Schema<Tract> tract_columns(const Names& names, const Genome& reference) {
  return Schema<Tract>()
      .add("name1", [&names](const Tract& tract) { return std::string_view(names[tract.first]); })
      .add("name2",
           [&names, &reference](const Tract& tract) {
             return std::string_view(tract.second == no_genome ? reference.name()
                                                               : names[tract.second]);
           })
      .add("record",
           [&reference](const Tract& tract) {
             return std::string_view(reference.records()[tract.span.record].name);
           })
      .add("start", [](const Tract& tract) { return tract.span.start; })
      .add("end", [](const Tract& tract) { return tract.span.end; })
      .add("snps", &Tract::snps);
}

Schema<std::size_t> genome_columns(const Names& names, std::span<const GenomeSummary> summaries) {
  return Schema<std::size_t>()
      .add("name", [&names](std::size_t g) { return std::string_view(names[g]); })
      .add("calls", [summaries](std::size_t g) { return summaries[g].calls; })
      .add("share", [summaries](std::size_t g) { return summaries[g].share; })
      .add("status", [summaries](std::size_t g) { return name_of(summaries[g].status); })
      .add("nearest",
           [&names, summaries](std::size_t g) {
             const std::size_t nearest = summaries[g].nearest;
             return nearest == no_genome ? no_name : std::string_view(names[nearest]);
           })
      .add("nearest_snps",
           [summaries](std::size_t g) { return Measured{summaries[g].nearest_snps}; });
}

Schema<SnpLink> link_columns(const Names& names) {
  return Schema<SnpLink>()
      .add("name1", [&names](const SnpLink& link) { return std::string_view(names[link.first]); })
      .add("name2", [&names](const SnpLink& link) { return std::string_view(names[link.second]); })
      .add("snps", &SnpLink::snps);
}

Schema<UnalignedPart> unaligned_columns() {
  return Schema<UnalignedPart>()
      .add("genome",
           [](const UnalignedPart& part) { return std::string_view(part.genome->name()); })
      .add("record",
           [](const UnalignedPart& part) {
             return std::string_view(part.genome->records()[part.record].name);
           })
      .add("start", &UnalignedPart::start)
      .add("end", &UnalignedPart::end);
}

void list_unaligned(const GenomeAlignment& alignment, const Genome& first, const Genome& second,
                    const RowSink<UnalignedPart>& rows) {
  for (const RecordSpan& span : alignment.unaligned[0]) rows({span, &first});
  for (const RecordSpan& span : alignment.unaligned[1]) rows({span, &second});
}

}  // namespace klcf
