// The functions on two genomes.
#include <algorithm>
#include <cstddef>

#include "python/src/bindings.hpp"

namespace klcf::python {
namespace {

/// Brief work is over in a tenth of a second even at the pace of the scalar engine.
Duration duration_of(const Genome& first, const Genome& second) {
  constexpr std::size_t few_cells = 1 << 24;
  return (first.size() + std::size_t{1}) * (second.size() + std::size_t{1}) <= few_cells
             ? Duration::brief
             : Duration::unknown;
}

std::string_view record_name(const Genome& genome, const Location& place) {
  return genome.records()[place.record].name;
}

/// The columns of lcf.
nb::tuple row_of(const Match& match, const Genome& first, const Genome& second) {
  const auto name = [&](const Genome& genome, const Location& place) {
    return str_of(match.length == 0 ? "." : record_name(genome, place));
  };
  return nb::make_tuple(match.length, match.mismatches, str_of(sign_of(match.second.strand)),
                        name(first, match.first), match.first.start,
                        match.first.start + match.length, name(second, match.second),
                        match.second.start, match.second.start + match.length);
}

nb::tuple arrays_of(MatchingStatistics statistics) {
  static_assert(
      sizeof(Location) == 12 && offsetof(Location, start) == 4 && offsetof(Location, strand) == 8,
      "the layout that _results.py reads");
  return nb::make_tuple(array_of<Position>(std::move(statistics.lengths)),
                        array_of<std::uint8_t>(std::move(statistics.witnesses)));
}

nb::dict list_matches(const Genome& query, const std::optional<Genome>& other,
                      const Request& request, std::size_t min_length) {
  const auto fill = [=](const Options& options, Arrays& arrays) {
    const MatchSink rows = arrays.rows(match_columns(query, other ? *other : query));
    other ? for_each_match(query, *other, rows, options, {min_length})
          : for_each_repeat(query, rows, options, {min_length});
  };
  return run_table(request, fill, duration_of(query, other.value_or(query)));
}

/// The statistics, each witness's genome, and the targets' names.
nb::tuple statistics_in(const Genome& query, const Inputs& targets, const Request& request,
                        const StatisticsOptions& wanted) {
  CollectionStatistics found = run(request, [=](const Options& options) {
    return collection_statistics(query, targets.collect_partners(options), options, wanted);
  });
  nb::list names;
  for (const auto& target : found.targets) names.append(str_of(target.genome));
  return nb::make_tuple(arrays_of(std::move(found.statistics)),
                        array_of<std::uint32_t>(std::move(found.genomes)), names);
}

nb::tuple figures_of(const Identity& i) {
  return nb::make_tuple(i.ani, i.aligned_fractions[0], i.aligned_fractions[1], i.total_ani, i.snps,
                        i.jc, i.sites);
}

/// The blocks, the unaligned parts and the figures.
nb::tuple list_blocks(const Genome& first, const Genome& second, const Request& request,
                      Scoring scoring) {
  const auto work = [=](const Options& options) { return align(first, second, options, scoring); };
  const GenomeAlignment alignment = run(request, work, duration_of(first, second));
  std::string cigar;
  const auto columns =
      Schema<AlignedBlock>()
          .add("name1", [&](const AlignedBlock& b) { return record_name(first, {b.first.record}); })
          .add("start1", [](const AlignedBlock& b) { return b.first.start; })
          .add("end1", [](const AlignedBlock& b) { return b.first.end; })
          .add("strand", &AlignedBlock::strand)
          .add("name2",
               [&](const AlignedBlock& b) { return record_name(second, {b.second.record}); })
          .add("start2", [](const AlignedBlock& b) { return b.second.start; })
          .add("end2", [](const AlignedBlock& b) { return b.second.end; })
          .add("matches", [](const AlignedBlock& b) { return b.count(CigarOperation::match); })
          .add("columns", &AlignedBlock::columns)
          .add("beyond_doubt", &AlignedBlock::beyond_doubt)
          .add("cigar",
               [&](const AlignedBlock& b) { return std::string_view(cigar = b.cigar_text()); });
  Arrays blocks;
  std::ranges::for_each(alignment.blocks, blocks.rows(columns));
  Arrays unaligned;
  list_unaligned(alignment, first, second, unaligned.rows(unaligned_columns()));
  return nb::make_tuple(std::move(blocks).dict(), std::move(unaligned).dict(),
                        figures_of(alignment.identity));
}

void bind_index(nb::module_& module) {
  nb::class_<Index>(module, "Index")
      .def("longest_match",
           [](const Index& index, const Genome& query, const Request& request) {
             const auto work = [=](const Options& options) {
               return index.observed_by(options.observer).longest_match(query);
             };
             return row_of(run(request, work, duration_of(query, index.genome())), query,
                           index.genome());
           })
      .def("matching_statistics", [](const Index& index, const Genome& query,
                                     const Request& request, const StatisticsOptions& wanted) {
        const auto work = [=](const Options& options) {
          return index.observed_by(options.observer).matching_statistics(query, wanted);
        };
        return arrays_of(run(request, work, duration_of(query, index.genome())));
      });
  module.def("index_of", [](const Genome& target, const Request& request) {
    return run(request, [=](Options options) {
      options.observer = {};  // Each query has its own.
      return Index(target, std::move(options));
    });
  });
}

}  // namespace

void bind_pairs(nb::module_& module) {
  nb::class_<StatisticsOptions>(module, "StatisticsOptions")
      .def(nb::init<bool, bool, std::size_t>());
  bind_index(module);
  module.def("longest_match", [](const Genome& first, const std::optional<Genome>& other,
                                 const Request& request) {
    const auto work = [=](const Options& options) {
      return other ? longest_match(first, *other, options) : longest_repeat(first, options);
    };
    const Genome& second = other ? *other : first;
    return row_of(run(request, work, duration_of(first, second)), first, second);
  });
  module.def("matching_statistics", [](const Genome& query, const std::optional<Genome>& target,
                                       const Request& request, const StatisticsOptions& wanted) {
    const auto work = [=](const Options& options) {
      return target ? matching_statistics(query, *target, options, wanted)
                    : repeat_statistics(query, options, wanted);
    };
    return arrays_of(run(request, work, duration_of(query, target.value_or(query))));
  });
  module.def("collection_statistics", statistics_in);
  module.def("matches", list_matches);
  module.def("distance", [](const Genome& first, const Genome& second, const Request& request,
                            Measure measure) {
    const auto work = [=](const Options& options) {
      return distance(first, second, options, measure);
    };
    const Distance d = run(request, work, duration_of(first, second));
    return nb::make_tuple(d.value, d.mean_lengths[0], d.mean_lengths[1], d.longest,
                          d.standard_error, d.aligned_fractions[0], d.aligned_fractions[1]);
  });
  module.def("identity", [](const Genome& first, const Genome& second, const Request& request,
                            Scoring scoring) {
    const auto work = [=](const Options& options) {
      return identity(first, second, options, scoring);
    };
    return figures_of(run(request, work, duration_of(first, second)));
  });
  module.def("align", list_blocks);
}

}  // namespace klcf::python
