#include "parallel/exact/estimate.hpp"

#include <algorithm>
#include <utility>

#include "core/base/system/machine.hpp"
#include "core/exact/search/costs.hpp"
#include "parallel/exact/prover.hpp"

namespace klcf {
namespace {

constexpr Position stretch_size = 4096;
constexpr std::size_t most_stretches = 32;
/// An estimate should not take the memory, or the time, of the run itself.
constexpr std::size_t largest_pilot_index = std::size_t{512} << 20;

}  // namespace

ComparisonCost cost_of(const PreparedQuery& query, const PreparedTarget& target,
                       const Workload& workload, bool pilot, Call& call) {
  const Interval all{0, query.text.size()};
  const double positions = std::max<double>(
      1, workload.samples == 0 ? all.size() : std::min<double>(workload.samples, all.size()));
  const double spacing = std::max(1.0, all.size() / positions);
  // The samples of all queries share each round.
  const Strategy strategy(target, positions * (workload.samples == 0 ? 1 : target.queries()),
                          spacing);
  const Prover prover(query.text, target, strategy, call, 1);
  ComparisonCost cost{strategy.preparation_cost() * 1e-9, 0, strategy.preparation_bytes()};
  const Position longest = target.text().longest_record();
  if (all.size() == 0 || std::max(workload.shortest, std::size_t{target.k()} + 1) > longest) {
    return cost;
  }

  const bool wants_all = !workload.longest_only && workload.samples == 0;
  if (const auto plan = wants_all ? plan_pass(query.text, target, workload.ways, workload.shortest,
                                              {1, memory_limit() / 4, call.workers.as_for_each()})
                                  : std::nullopt) {
    return {0, plan->choice.cost * (workload.ways == Ways::both ? 0.5e-9 : 1e-9),
            cost.target_bytes};
  }
  const Band lengths{std::max(static_cast<Position>(workload.shortest), target.k() + 1), longest};
  Band band =
      (workload.longest_only ? strategy.ladder_for_longest(lengths) : strategy.ladder(lengths))
          .band();
  pilot = pilot && strategy.wants_anchors(query.text) && cost.target_bytes < largest_pilot_index &&
          target.shape().layout.slices == 1;
  const std::size_t stretches =
      pilot ? std::min(divide_up(all.size(), stretch_size), most_stretches) : 1;
  std::vector<Staircase> bounds(stretches);
  const auto stretch = [&](std::size_t s) {
    const Interval part = all.part(s, stretches);
    return Interval{part.start, part.start + std::min(part.size(), stretch_size)};
  };
  for (std::size_t s = 0; pilot && s < stretches; ++s) {
    const Interval starts = stretch(s);
    StatisticsGoal goal(query.ceiling, starts);
    prover.seed(
        goal, 1, [&](std::size_t) { return Windows{starts}; }, lengths.shortest);
    bounds[s] = std::move(goal).steps();
    for (const Interval step : workload.longest_only ? std::exchange(bounds[s], {}) : Staircase()) {
      band.shortest = std::max(band.shortest, step.size());
    }
  }
  double rows = 0;
  for (std::size_t s = 0; s < stretches; ++s) {
    Windows windows = uncovered(bounds[s], query.ceiling, stretch(s), band);
    if (spacing > 1 && !windows.empty()) {  // Samples share nothing with their neighbours.
      cost.search += strategy.cost_of(std::span(windows).first(1)) * stretch(s).size();
    } else {
      cost.search += strategy.cost_of(windows);
    }
    rows += stretch(s).size();
  }
  cost.search = (cost.search / rows + costs::position) * positions * 1e-9;
  return cost;
}

}  // namespace klcf
