#include "tests/support/agreement.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/base/strings/option_names.hpp"
#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

std::string show(const Location& place) {
  return fmt::format("{}:{}{}", place.record, place.start,
                     place.strand == Strand::forward ? '+' : '-');
}

std::string show(const Match& match) {
  return fmt::format("{} with {} at {} and {}", match.length, match.mismatches, show(match.first),
                     show(match.second));
}

std::string show(const MatchingStatistics& statistics, std::size_t i) {
  return fmt::format("{} {}", statistics[i],
                     statistics.witnesses.empty() ? "" : show(statistics.witnesses[i]));
}

std::string compare(const Problem& problem, std::span<const Options> ways,
                    const StatisticsOptions& wanted, const Match& longest,
                    const MatchingStatistics& statistics) {
  const Genome first = genome_of(problem.first, problem.alphabet);
  const Genome second = genome_of(problem.second, problem.alphabet);
  for (const Options& way : ways) {
    const auto report = [&](const std::string& what, const std::string& found,
                            const std::string& expected) {
      return fmt::format("engine {}, isa {}, {} threads: {} is {}, not {}\n{}", name_of(way.engine),
                         name_of(way.isa), way.threads, what, found, expected, describe(problem));
    };
    const Match match = longest_match(first, second, options_for(problem, way));
    if (match != longest) return report("lcf", show(match), show(longest));
    if (way.engine == Engine::suffix_tree) continue;
    const MatchingStatistics found =
        matching_statistics(first, second, options_for(problem, way), wanted);
    if (found == statistics) continue;
    for (std::size_t i = 0; i < std::min(found.size(), statistics.size()); ++i) {
      if (show(found, i) == show(statistics, i)) continue;
      return report(fmt::format("ms[{}] (suffix {}, from {})", i, wanted.suffix, wanted.min_length),
                    show(found, i), show(statistics, i));
    }
    return report("the size of ms", std::to_string(found.size()),
                  std::to_string(statistics.size()));
  }
  return {};
}

}  // namespace

std::vector<Options> vector_engines() {
  std::vector<Options> ways;
  for (const Engine engine : {Engine::automatic, Engine::queue, Engine::bitslice, Engine::seed}) {
    for (const Isa isa : system_info().isas) {
      ways.push_back({.engine = engine, .isa = isa, .threads = 1});
    }
  }
  return ways;
}

std::vector<Options> every_engine() {
  std::vector<Options> ways = vector_engines();
  for (const Engine engine : {Engine::sweep, Engine::join}) {
    ways.push_back({.engine = engine, .threads = 1});
  }
  for (const Engine engine : {Engine::scalar, Engine::constant_space, Engine::lce}) {
    ways.push_back({.engine = engine, .threads = 1});
  }
  return ways;
}

Options options_for(const Problem& problem, Options how) {
  how.mismatches = problem.k;
  how.strands = problem.strands;
  return how;
}

std::string disagreement(const Problem& problem, std::span<const Options> ways,
                         const StatisticsOptions& wanted) {
  const Reference reference(problem);
  return compare(problem, ways, wanted, reference.longest(), reference.statistics(wanted));
}

std::string spot_disagreement(const Problem& problem, std::span<const Options> ways,
                              std::size_t spots, const StatisticsOptions& wanted) {
  const Genome first = genome_of(problem.first, problem.alphabet);
  const Genome second = genome_of(problem.second, problem.alphabet);
  const Options options = options_for(problem, ways.front());
  MatchingStatistics statistics = matching_statistics(first, second, options, wanted);
  const Reference reference(problem);
  const auto match_at = [&](Position p) {
    const auto records = first.records();
    const auto record = std::ranges::upper_bound(records, p, {}, &Record::offset) - 1;
    return reference.at(static_cast<std::uint32_t>(record - records.begin()), p - record->offset,
                        wanted.suffix);
  };
  Simulator random(spots);
  for (std::size_t i = 0; i < spots && first.size() > 0; ++i) {
    const auto p = static_cast<Position>(random.below(first.size()));
    Match match = match_at(p);
    if (match.length < wanted.min_length) match = {};
    statistics.lengths[p] = match.length;
    if (wanted.witness) statistics.witnesses[p] = match.second;
  }
  const auto peak = std::ranges::max_element(statistics.lengths);
  const Match longest = peak == statistics.lengths.end() || *peak == 0
                            ? longest_match(first, second, options)
                            : match_at(static_cast<Position>(peak - statistics.lengths.begin()));
  return compare(problem, ways, wanted, longest, statistics);
}

}  // namespace klcf::test
