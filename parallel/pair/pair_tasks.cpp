#include "parallel/pair/pair_tasks.hpp"

#include <algorithm>

#include "core/search/longest.hpp"
#include "core/system/machine.hpp"

namespace klcf {

Comparison::Means means_for_one_pair(const Call& call) {
  const std::size_t room = memory_limit() / 4 / Comparison::bytes_per_position;
  return {call.workers.count(), std::max(room, Comparison::smallest_chunk)};
}

Match find_longest(const Genome& first, const Genome& second, const PreparedTarget& target,
                   bool swapped, Call& call) {
  const PreparedQuery query((swapped ? second : first).text(), target.k());
  const Comparison comparison(query, target, call, means_for_one_pair(call));
  const Match best = better(comparison.longest(swapped, Meter(call.reporter)),
                            best_free_match(first.text(), second.text(), target.k()));
  return with_mismatches(best, first.text(), second.text());
}

MatchingStatistics find_statistics(const Genome& query, const PreparedTarget& target,
                                   const StatisticsOptions& wanted, Call& call) {
  const PreparedQuery prepared(query.text(), target.k());
  const Comparison comparison(prepared, target, call, means_for_one_pair(call));
  const Meter pass = Meter(call.reporter).one_of(wanted.witness ? 2 : 1);
  const Staircase steps = comparison.staircase(wanted.min_length, pass);

  const ForEach for_each = call.workers.as_for_each();
  MatchingStatistics result{.lengths = zeros<Position>(query.size(), for_each)};
  const auto write_lengths = wanted.suffix ? write_suffix_lengths : write_prefix_lengths;
  for_each_slice(query.size(), 1 << 16, for_each, [&](Interval slice) {
    write_lengths(query.text(), steps, free_length(comparison.pair()), slice, result.lengths);
    if (wanted.min_length == 0) return;
    std::ranges::replace_if(
        std::span(result.lengths).subspan(slice.start, slice.size()),
        [&](Position n) { return n < wanted.min_length; }, 0);
  });
  if (wanted.witness) {
    result.witnesses = zeros<Location>(query.size(), for_each);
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
