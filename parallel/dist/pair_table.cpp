#include "parallel/dist/pair_table.hpp"

#include <utility>

#include <fmt/format.h>

#include "klcf/error.hpp"

namespace klcf {

void throw_missing_pair(const Roster& roster, MemberPair pair, bool by_block) {
  throw Error(fmt::format("no store has the pair {} and {}{}; run its shard again{}",
                          roster.names[pair.first], roster.names[pair.second],
                          by_block ? " by block" : "", by_block ? ", with --bootstrap" : ""));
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
    store.read(
        queries, targets, [&](const DirectedTally& entry) { set(entry); }, by_block_);
  }
}

void PairTable::emit(Outlet& outlet, Reporter& reporter) const {
  const Run& run = outlet.run;
  const Roster& roster = run.roster;
  const auto direction = [&](Member query, Member target) {
    const std::optional<Tally>& tally = slots_[slot_of(query, target)];
    if (!tally) throw_missing_pair(roster, {query, target}, by_block_);
    return Direction{roster.entries[query].size, *tally};
  };
  for (Member row = band_.rows.start; row < band_.rows.end; ++row) {
    for (Member column = band_.columns.start; column < band_.columns.end; ++column) {
      if (!band_.contains(row, column)) continue;
      const Direction first = direction(row, column);
      const Direction second = direction(column, row);
      const Distance distance = distance_of(first, second, run.settings.measure);
      outlet.caveats.note({row, column}, first, second, distance);
      if (outlet.resampler) outlet.resampler->add({row, column}, first, second);
      outlet.sink(row, column, distance);
    }
    reporter.advance(0);
  }
}

}  // namespace klcf
