#include "parallel/collection/pair_table.hpp"

#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "klcf/error.hpp"

namespace klcf {

void throw_missing_pair(const Roster& roster, MemberPair pair) {
  throw Error(fmt::format("no store has the pair {} and {}; run its shard again",
                          roster.names[pair.first], roster.names[pair.second]));
}

bool PairTable::lacks_any(Interval columns) const {
  for (Member row = band_.rows.start; row < band_.rows.end; ++row) {
    for (Member column = columns.start; column < columns.end; ++column) {
      if (lacks(row, column) || lacks(column, row)) return true;
    }
  }
  return false;
}

void PairTable::fill(Store& store, Interval rows, Interval columns) {
  for (const auto& [queries, targets] : {std::pair(rows, columns), {columns, rows}}) {
    store.read(queries, targets, [&](const DirectedTally& entry) { set(entry); });
  }
}

void PairTable::emit(const Run& run, const DistanceSink& sink, Reporter& reporter) const {
  const Roster& roster = run.roster;
  const auto direction = [&](Member query, Member target) {
    const std::optional<Tally>& tally = slots_[slot_of(query, target)];
    if (!tally) throw_missing_pair(roster, {query, target});
    return Direction{roster.entries[query].size, *tally};
  };
  const std::string_view advice = run.settings.measure.metric == Metric::acs
                                      ? "no letter in common; try a larger -k"
                                      : "too little homology; try a larger -k, or --metric acs";
  for (Member row = band_.rows.start; row < band_.rows.end; ++row) {
    for (Member column = band_.columns.start; column < band_.columns.end; ++column) {
      if (!band_.contains(row, column)) continue;
      const Distance distance =
          distance_of(direction(row, column), direction(column, row), run.settings.measure);
      if (std::isnan(distance.value)) {
        reporter.warn(fmt::format("the value for {} and {} is nan: they have {}", roster.names[row],
                                  roster.names[column], advice));
      }
      sink(row, column, distance);
    }
    reporter.advance(0);
  }
}

}  // namespace klcf
