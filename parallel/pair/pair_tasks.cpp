#include "parallel/pair/pair_tasks.hpp"

#include <algorithm>

#include "core/search/longest.hpp"
#include "core/system/machine.hpp"

namespace klcf {

Comparison::Chunking chunking_for_one_pair(const PreparedTarget& target, const Call& call) {
  return Comparison::chunking_for(target.text().size(), call.workers.count(), memory_limit() / 4);
}

Match find_longest(const Genome& first, const Genome& second, const PreparedTarget& target,
                   bool swapped, Call& call) {
  const PreparedQuery query((swapped ? second : first).text(), target.k());
  const Comparison comparison(query, target, call, chunking_for_one_pair(target, call));
  const Match best = better(comparison.longest(swapped, Meter(call.reporter)),
                            best_free_match(first.text(), second.text(), target.k()));
  return with_mismatches(best, first.text(), second.text());
}

MatchingStatistics find_statistics(const Genome& query, const PreparedTarget& target,
                                   const StatisticsOptions& wanted, Call& call) {
  const PreparedQuery prepared(query.text(), target.k());
  const Comparison comparison(prepared, target, call, chunking_for_one_pair(target, call));
  const Meter pass = Meter(call.reporter).one_of(wanted.witness ? 2 : 1);
  const Staircase steps = comparison.staircase(wanted.min_length, pass);

  MatchingStatistics result{.lengths = std::vector<Position>(query.size())};
  const auto write_lengths = wanted.suffix ? write_suffix_lengths : write_prefix_lengths;
  write_lengths(query.text(), steps, free_length(comparison.pair()), result.lengths);
  if (wanted.min_length > 0) {
    std::ranges::replace_if(
        result.lengths, [&](Position n) { return n < wanted.min_length; }, 0);
  }
  if (wanted.witness) {
    result.witnesses.resize(query.size());
    const Side side = wanted.suffix ? Side::suffix : Side::prefix;
    const auto shortest = static_cast<Position>(
        std::clamp(wanted.min_length, std::size_t{target.k()} + 1, max_genome_size + 1));
    comparison.witness(claims_of(steps, side, shortest), side, pass,
                       [&](const WitnessGoal& goal) { goal.write(result.witnesses); });
    write_free_witnesses(comparison.pair(), result.lengths, result.witnesses);
  }
  return result;
}

}  // namespace klcf
