// The functions on two genomes.
#include <cstddef>
#include <deque>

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
  const Genome& target = other ? *other : query;
  const std::vector<Match> rows = run(
      request,
      [=](const Options& options) {
        std::vector<Match> found;
        const MatchSink keep = [&](const Match& match) { found.push_back(match); };
        other ? for_each_match(query, *other, keep, options, {min_length})
              : for_each_repeat(query, keep, options, {min_length});
        return found;
      },
      duration_of(query, target));
  return Columns(rows)
      .add("length", &Match::length)
      .add("mismatches", &Match::mismatches)
      .add("strand", [](const Match& m) { return sign_of(m.second.strand); })
      .add("name1", [&](const Match& m) { return record_name(query, m.first); })
      .add("start1", [](const Match& m) { return m.first.start; })
      .add("end1", [](const Match& m) { return m.first.start + m.length; })
      .add("name2", [&](const Match& m) { return record_name(target, m.second); })
      .add("start2", [](const Match& m) { return m.second.start; })
      .add("end2", [](const Match& m) { return m.second.start + m.length; })
      .dict();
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
  std::deque<std::string> cigars;
  const nb::dict blocks =
      Columns(alignment.blocks)
          .add("name1", [&](const AlignedBlock& b) { return record_name(first, {b.first.record}); })
          .add("start1", [](const AlignedBlock& b) { return b.first.start; })
          .add("end1", [](const AlignedBlock& b) { return b.first.end; })
          .add("strand", [](const AlignedBlock& b) { return sign_of(b.strand); })
          .add("name2",
               [&](const AlignedBlock& b) { return record_name(second, {b.second.record}); })
          .add("start2", [](const AlignedBlock& b) { return b.second.start; })
          .add("end2", [](const AlignedBlock& b) { return b.second.end; })
          .add("matches", [](const AlignedBlock& b) { return b.count(CigarOperation::match); })
          .add("columns", &AlignedBlock::columns)
          .add("beyond_doubt", &AlignedBlock::beyond_doubt)
          .add("cigar",
               [&](const AlignedBlock& b) {
                 return std::string_view(cigars.emplace_back(b.cigar_text()));
               })
          .dict();
  struct Part : RecordSpan {
    const Genome* genome;
  };
  std::vector<Part> parts;
  for (const std::size_t side : {0, 1}) {
    for (const RecordSpan& span : alignment.unaligned.at(side))
      parts.push_back({span, side == 0 ? &first : &second});
  }
  const nb::dict unaligned =
      Columns(parts)
          .add("genome", [](const Part& part) { return std::string_view(part.genome->name()); })
          .add("record", [](const Part& part) { return record_name(*part.genome, {part.record}); })
          .add("start", &Part::start)
          .add("end", &Part::end)
          .dict();
  return nb::make_tuple(blocks, unaligned, figures_of(alignment.identity));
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
  module.def("longest_match", [](const Genome& first, const Genome& second,
                                 const Request& request) {
    const auto work = [=](const Options& options) { return longest_match(first, second, options); };
    return row_of(run(request, work, duration_of(first, second)), first, second);
  });
  module.def("matching_statistics", [](const Genome& query, const Genome& target,
                                       const Request& request, const StatisticsOptions& wanted) {
    const auto work = [=](const Options& options) {
      return matching_statistics(query, target, options, wanted);
    };
    return arrays_of(run(request, work, duration_of(query, target)));
  });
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
