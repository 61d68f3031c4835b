#include "parallel/exact/rungs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/exact/search/chance.hpp"

namespace klcf {

Agreement::Agreement(const Histogram& query, const Histogram& target) {
  const double ours = std::accumulate(query.begin(), query.end(), 1e-9);
  const double theirs = std::accumulate(target.begin(), target.end(), 1e-9);
  double sum = 0;
  double squares = 0;
  for (std::size_t code = 0; code < query.size(); ++code) {
    const double share = target[code] / theirs;
    sum += query[code] / ours * share;
    squares += query[code] / ours * share * share;
  }
  mean = std::clamp(costs::uneven_agreement * sum, 0.004, 0.8);
  variance = std::max(squares - sum * sum, 0.0);
}

// A window of the target's common letters has far more matches than one of its rare letters, and
// real genomes vary along their length too. So Poisson's law holds for a mean that is log-normal.
double Agreement::open_share(Position length, Position k, double target_size) const {
  const double slope = (length - k / (1 - mean)) / mean;  // Of the logarithm of a window's matches.
  const double spread = costs::uneven_matches + slope * slope * variance / length;
  // A match from the position before closes it too.
  const double matches =
      target_size * chance_of_match(length, k, mean) * (1 + first_share(length, k, mean));
  // The nodes and weights of Gauss-Hermite quadrature.
  constexpr std::array<std::pair<double, double>, 7> nodes{{{-3.75044, 0.000548},
                                                            {-2.36676, 0.030757},
                                                            {-1.15441, 0.240123},
                                                            {0, 0.457143},
                                                            {1.15441, 0.240123},
                                                            {2.36676, 0.030757},
                                                            {3.75044, 0.000548}}};
  double share = 0;
  for (const auto& [node, weight] : nodes) {
    share += weight * std::exp(-matches * std::exp(node * std::sqrt(spread) - spread / 2));
  }
  return share;
}

RungPlanner::RungPlanner(const PreparedTarget& target, Agreement agreement, Positions positions,
                         double scale) {
  constexpr double most_hits = 3000;
  constexpr double fewest_hits = 0.1;
  constexpr double lone = 64;  // Windows this far apart share nothing.
  constexpr double unplanned = std::numeric_limits<double>::infinity();
  const Position k = target.k();
  const double size = scale * target.text().size();
  lowest_ = std::max(chance_length(k, agreement.mean, size, most_hits), k + 1);
  const Position highest = std::max(chance_length(k, agreement.mean, size, fewest_hits), lowest_);
  const CostModel model(target, positions.count, lone);
  // Another target's index is not built yet, and serves no other query.
  index_cost_ =
      scale == 1 ? model.index_cost() : costs::index_entry.at(target.shape().is_cached()) * size;

  // The queries of a collection may have any composition, which only a pilot shows. The model
  // counts as a few more of its positions. A match of barely k letters ends at an N or with its
  // record.
  const auto open_share = [&](Position length) {
    constexpr double modelled = 4;
    const auto seen = std::ranges::count_if(positions.pilot, [&](Position found) {
      return found > (k + lowest_) / 2 && found < length;
    });
    return (static_cast<double>(seen) + modelled * agreement.open_share(length, k, size)) /
           (static_cast<double>(positions.pilot.size()) + modelled);
  };

  std::vector<double> leads;  // What a window's cost, by its length.
  for (std::vector<Step>& steps : steps_) steps.resize(highest - lowest_ + 2);
  for (Position from = lowest_; from <= all_open(); ++from) {
    const double count = positions.count * (from == all_open() ? 1 : open_share(from));
    const double spacing = std::clamp(positions.spacing * positions.count / (count + 1), 1.0, lone);
    leads.push_back(size * chance_of_match(from, k, agreement.mean) * model.lead());
    if (from == lowest_) continue;
    for (std::vector<Step>& steps : steps_) steps[row_of(from)].cost = unplanned;
    double joined = unplanned;
    const auto* round = target.join_rounds().data();
    const auto* const end = round + target.join_rounds().size();
    for (Position to = lowest_; to < from; ++to) {
      for (; round != end && round->family->length <= to; ++round) {
        joined = std::min(joined, scale * (round->sorting + count * round->probe));
      }
      // Only some windows of a round are as short as it allows.
      const double following = count * (costs::probe + leads[row_of(to)] / std::sqrt(from - to));
      const double scanned =
          following + scale * count * costs::scanned_run *
                          model.scan_window(to, from == all_open() ? lone : spacing);
      const double looked_up =
          model.may_use(Engine::seed)
              ? following + count * model.seed_window(to, lone, count) * std::sqrt(scale)
              : unplanned;
      for (const std::size_t indexed : {0, 1}) {
        const double cost = std::min(count, 1.0) * costs::round +
                            std::min({joined, scanned, indexed == 1 ? looked_up : unplanned}) +
                            steps_.at(indexed)[row_of(to)].cost;
        Step& best = steps_.at(indexed)[row_of(from)];
        if (cost < best.cost) best = {cost, to};
      }
    }
  }
}

bool RungPlanner::wants_index(Position length) const {
  return steps_[1][row_of(length)].cost + index_cost_ < steps_[0][row_of(length)].cost;
}

double RungPlanner::cost_below(Position length) const {
  return std::min(steps_[0][row_of(length)].cost, steps_[1][row_of(length)].cost + index_cost_);
}

std::vector<Position> RungPlanner::rungs_below(Position length) const {
  const std::vector<Step>& steps = steps_.at(wants_index(length) ? 1 : 0);
  std::vector<Position> rungs;
  for (Position next = steps[row_of(length)].next; next != 0; next = steps[row_of(next)].next) {
    rungs.push_back(next);
  }
  if (rungs.empty()) rungs.push_back(length - 1);
  return rungs;
}

}  // namespace klcf
