#include "parallel/dist/shards.hpp"

#include <algorithm>
#include <cmath>

#include "core/dist/sampling.hpp"

namespace klcf {
namespace {

std::size_t stripe_count(const Roster& roster, std::size_t shards) {
  if (shards == 1) return 1;
  const double rows = roster.rows().size();
  const double pairs = rows * roster.columns().size() / (roster.queries == 0 ? 2 : 1);
  const double side = std::sqrt(pairs / static_cast<double>(shards));
  return std::max(1L, std::lround(rows / std::max(side, 1.0)));
}

}  // namespace

Interval Region::rows_in(Member column) const {
  const Member from = column == first.first ? std::max(rows.start, first.second) : rows.start;
  const Member to = std::min({rows.end, column, column == end.first ? end.second : column});
  return {from, std::max(from, to)};
}

Region Region::band(Interval some_rows) const {
  return {some_rows,
          {std::clamp(some_rows.start, columns.start, columns.end), columns.end},
          first,
          end};
}

PairCosts::PairCosts(const Run& run) {
  for (const Roster::Entry& entry : run.roster.entries) {
    before_.push_back(before_.back() + 1 + sample_count(entry.size, run.settings.measure.sample));
  }
}

double PairCosts::of(const Region& region) const {
  double total = 0;
  for (Member column = region.columns.start; column < region.columns.end; ++column) {
    total += of(region.rows_in(column), column);
  }
  return total;
}

std::vector<std::vector<Region>> shard_regions(const Run& run, const PairCosts& costs) {
  const Roster& roster = run.roster;
  const Region all{roster.rows(), roster.columns()};
  const double total = costs.of(all);

  std::vector<std::vector<Region>> shards(run.shards);
  std::size_t shard = 0;
  double done = 0;
  const auto is_past_shard = [&](double cost) {
    return shard + 1 < run.shards &&
           cost * static_cast<double>(run.shards) > total * static_cast<double>(shard + 1);
  };
  const std::size_t stripes = stripe_count(roster, run.shards);
  for (std::size_t s = 0; s < stripes; ++s) {
    const Region stripe = all.band(all.rows.part(s, stripes));
    Region open = stripe;
    for (Member column = stripe.columns.start; column < stripe.columns.end; ++column) {
      Interval rows = stripe.rows_in(column);
      // Only a column with a cut in it is walked pair by pair.
      for (; rows.size() > 0 && is_past_shard(done + costs.of(rows, column)); ++rows.start) {
        const double cost = costs.of({rows.start, rows.start + 1}, column);
        for (; is_past_shard(done + cost / 2); ++shard) {
          const Region::Cell cut{column, rows.start};
          shards[shard].push_back({open.rows, {open.columns.start, column + 1}, open.first, cut});
          open = {stripe.rows, {column, stripe.columns.end}, cut};
        }
        done += cost;
      }
      done += costs.of(rows, column);
    }
    shards[shard].push_back(open);
  }
  return shards;
}

}  // namespace klcf
