// The search for patterns.
#include <limits>
#include <set>

#include "core/places/spelling.hpp"
#include "python/src/bindings.hpp"

namespace klcf::python {
namespace {

/// Rows with copies of their texts, which the library lends only to the sink.
template <class Row>
struct Kept {
  std::vector<Row> rows;
  std::set<std::string, std::less<>> texts;

  std::string_view copy(std::string_view text) {
    const auto known = texts.find(text);
    return known != texts.end() ? *known : *texts.emplace(text).first;
  }
};

/// Calls `search` with the files or with the genomes.
void search_in(const Inputs& inputs, const Options& options, const auto& search) {
  CollectionFiles files = inputs.files;
  files.read.warning = options.observer.warning;
  inputs.are_files() ? search(files) : search(inputs.genomes);
}

template <class Row>
Columns<Row> named_columns(const Kept<Row>& kept, const std::vector<Pattern>& patterns) {
  return Columns(kept.rows)
      .add("pattern", [&](const Row& row) { return std::string_view(patterns[row.pattern].name); })
      .add("genome", &Row::genome);
}

nb::dict list_sites(const std::vector<Pattern>& patterns, const Inputs& inputs,
                    const Request& request, const FindOptions& wanted) {
  const Kept<Site> sites = run(request, [=](const Options& options) {
    Kept<Site> kept;
    const SiteSink keep = [&](Site site) {
      for (std::string_view* text : {&site.genome, &site.record, &site.letters}) {
        *text = kept.copy(*text);
      }
      kept.rows.push_back(site);
    };
    search_in(inputs, options, [&](const auto& genomes) {
      for_each_site(patterns, genomes, keep, options, wanted);
    });
    return kept;
  });
  return named_columns(sites, patterns)
      .add("record", &Site::record)
      .add("strand", [](const Site& site) { return sign_of(site.strand); })
      .add("start", &Site::start)
      .add("end", &Site::end)
      .add("mismatches", &Site::mismatches)
      .add("site", &Site::letters)
      .dict();
}

nb::dict list_counts(const std::vector<Pattern>& patterns, const Inputs& inputs,
                     const Request& request, const FindOptions& wanted) {
  const Kept<SiteCount> counts = run(request, [=](const Options& options) {
    Kept<SiteCount> kept;
    const SiteCountSink keep = [&](SiteCount count) {
      count.genome = kept.copy(count.genome);
      kept.rows.push_back(count);
    };
    search_in(inputs, options,
              [&](const auto& genomes) { count_sites(patterns, genomes, keep, options, wanted); });
    return kept;
  });
  return named_columns(counts, patterns)
      .add("hits", &SiteCount::hits)
      .add("fewest_mismatches",
           [](const SiteCount& count) {
             return count.fewest_mismatches ? *count.fewest_mismatches
                                            : std::numeric_limits<double>::quiet_NaN();
           })
      .dict();
}

}  // namespace

void bind_patterns(nb::module_& module) {
  nb::class_<FindOptions>(module, "FindOptions").def(nb::init<std::size_t, std::size_t, bool>());
  module.def("spells_oligo", [](const std::string& text) {
    constexpr std::size_t shortest = 8;  // Shorter ones are more likely names, such as gag or CAT.
    return spells(text, Alphabet::dna) && bare_letters(text, Alphabet::dna).size() >= shortest;
  });
  module.def("find", list_sites);
  module.def("count_sites", list_counts);
}

}  // namespace klcf::python
