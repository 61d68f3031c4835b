// What a dist run will take, for --dry-run.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/system/hash.hpp"
#include "core/base/system/stopwatch.hpp"
#include "core/dist/substitutions.hpp"
#include "parallel/dist/job.hpp"
#include "parallel/dist/scoring.hpp"
#include "parallel/exact/estimate.hpp"

namespace klcf {
namespace {

/// A few of the job's pairs, from all over it.
std::vector<std::pair<Member, Member>> some_pairs(const Job& job, std::size_t count) {
  std::vector<std::pair<Member, Member>> pairs;
  for (std::uint64_t draw = 1; draw < 200 && pairs.size() < count && !job.regions.empty(); ++draw) {
    const Region& region = job.regions[draw % job.regions.size()];
    if (region.columns.size() == 0) continue;
    const auto column =
        static_cast<Member>(region.columns.start + scramble(draw) % region.columns.size());
    const Interval rows = region.rows_in(column);
    if (rows.size() == 0) continue;
    const std::pair pair{static_cast<Member>(rows.start + scramble(~draw) % rows.size()), column};
    if (std::ranges::find(pairs, pair) == pairs.end()) pairs.push_back(pair);
  }
  return pairs;
}

/// As the run prepares it, for the queries of one block.
PreparedTarget target_for(Job& job, const Text& text, Position query_size) {
  const std::size_t fitting = job.memory.block_bytes / 2 / job.memory.loaded_bytes(query_size);
  const auto sharing = std::clamp<std::size_t>(
      fitting, 1, std::min(job.memory.band_rows, job.run.roster.size() - 1));
  return {Target(text, job.options.strands, job.call.workers.as_for_each()),
          job.options,
          static_cast<double>(sharing),
          {.slices = job.memory.slices}};
}

/// Seconds for each query position, by the cost model on both directions of a few pairs.
double modelled_pace(Job& job) {
  const Measure& measure = job.run.settings.measure;
  double seconds = 0;
  double positions = 0;
  for (const auto& [row, column] : some_pairs(job, 6)) {
    const std::array texts{job.catalog.load(row), job.catalog.load(column)};
    for (const std::size_t side : {0, 1}) {
      const Text& query = *texts.at(side);
      const PreparedTarget target = target_for(job, *texts.at(1 - side), query.size());
      Workload workload{.samples = measure.sample, .ways = Ways::both};
      if (!is_acs(measure.metric)) {
        workload.shortest = anchor_length(target.pair_with(query), target.target());
      }
      const ComparisonCost cost =
          cost_of(PreparedQuery(query, target.k()), target, workload, true, job.call);
      seconds += cost.preparation + cost.search;
    }
    positions += job.costs.of_query(row) + job.costs.of_query(column);
  }
  return positions == 0 ? 0 : seconds / positions;
}

/// Near-identical genomes inherit most of their answers, which no model foresees. So some are
/// timed. Returns their share of the query positions, and the seconds for each of those.
std::pair<double, double> inherited_pace(Job& job) {
  constexpr Member most_loaded = 48;
  constexpr std::size_t most_timed = 12;
  constexpr std::size_t targets = 3;
  const Roster& roster = job.run.roster;
  Interval members{0, 0};
  while (members.end < std::min(roster.size(), most_loaded) &&
         roster.entries[members.end].size <= Comparison::largest_heir) {
    ++members.end;
  }
  if (members.size() < 2) return {0, 0};
  const Block block(job, members);
  const Family& family = *std::ranges::max_element(block.families(), {}, &Family::size);
  if (family.size() < 2) return {0, 0};

  std::array<double, 2> paces{};  // Of the first of a family, and of an heir.
  const std::size_t timed = std::min(family.size(), most_timed);
  for (std::size_t t = 0; t < targets; ++t) {
    const auto member = static_cast<Member>((2 * t + 1) * roster.size() / (2 * targets));
    const PreparedTarget target =
        target_for(job, *job.catalog.load(member), family[0].batch->query().text.size());
    Scorer scorer(family, job.tallying);
    for (std::size_t place = 0; place < timed; ++place) {
      DirectedTally entry{family[place].batch->members().start, member, {}};
      const Comparison comparison(family[place].batch->query(), target, job.call,
                                  {1, job.memory.room});
      const double seconds = seconds_of([&] {
        scorer.score(place, comparison, {&entry, 1}, Meter(job.call.reporter, 0));
      });
      paces.at(place == 0 ? 0 : 1) += seconds / job.costs.of_query(entry.query) /
                                      static_cast<double>(targets * (place == 0 ? 1 : timed - 1));
    }
  }
  double related = 0;
  double founders = 0;
  for (const Family& each : block.families()) {
    if (each.size() == 1) continue;
    related += static_cast<double>(each.size());
    ++founders;
  }
  return {related / members.size(), std::lerp(paces[1], paces[0], founders / related)};
}

}  // namespace

Estimate estimate(Job& job) {
  const auto [share, timed] = inherited_pace(job);
  const double pace = share * timed + (share < 1 ? (1 - share) * modelled_pace(job) : 0);
  const double threads = std::min(job.call.workers.count(), Workers::available());
  return {pace * job.cost() / threads, job.memory.peak_bytes};
}

}  // namespace klcf
