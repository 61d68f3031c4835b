#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "core/output/tree/tree.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

void check_defined(const DistanceMatrix& matrix) {
  constexpr std::size_t most_named = 10;
  std::size_t count = 0;
  std::string pairs;
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = i + 1; j < matrix.size(); ++j) {
      if (std::isfinite(matrix.at(i, j)) || ++count > most_named) continue;
      pairs +=
          fmt::format("{}{} and {}", count > 1 ? "; " : "", matrix.names()[i], matrix.names()[j]);
    }
  }
  if (count == 0) return;
  if (count > most_named) pairs += fmt::format("; and {} more pairs", count - most_named);
  throw Error(fmt::format("no tree can be built, since the distance is undefined for {}", pairs));
}

/// The subtrees that are not yet joined, and the distances between them.
///
/// As in RapidNJ, a bound spares the search for neighbours nearly all pairs. Here each row keeps a
/// floor under its least distance less the other's remoteness. A join lowers that by no more than
/// the most that any remoteness rises, so a row is searched again only when its floor nears the
/// best.
class Clusters {
 public:
  Clusters(std::size_t count, const std::function<double(std::size_t, std::size_t)>& distance)
      : rows_(count), sums_(count), nodes_(count), remote_(count), floors_(count, no_floor) {
    std::iota(nodes_.begin(), nodes_.end(), 0);
    for (std::size_t i = 0; i < size(); ++i) {
      rows_[i].resize(i);
      for (std::size_t j = 0; j < i; ++j) {
        set(i, j, distance(i, j));
        slack_ = std::max(slack_, 1e-9 * std::abs(rows_[i][j]));
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] std::size_t node(std::size_t i) const { return nodes_[i]; }
  [[nodiscard]] double at(std::size_t i, std::size_t j) const {
    return rows_[std::max(i, j)][std::min(i, j)];
  }
  /// The mean distance to the others, as the method takes it.
  [[nodiscard]] double remoteness(std::size_t i) const {
    return sums_[i] / static_cast<double>(size() - 2);
  }

  /// The pair with the least distance less remotenesses, the lower index first. Of ties, the first.
  std::pair<std::size_t, std::size_t> neighbours() {
    renew_floors();
    const std::vector<double>& remote = remote_;
    const auto bound = [&](std::size_t i) { return floors_[i] - drift_ - remote[i] - slack_; };
    std::pair<double, std::size_t> best{std::numeric_limits<double>::infinity(), 1};
    const auto search = [&](std::size_t i) {
      const double least = least_difference(rows_[i], remote);
      floors_[i] = least + drift_;
      best = std::min(best, {least - remote[i], i});
    };
    std::size_t likeliest = 1;
    for (std::size_t i = 2; i < size(); ++i) {
      likeliest = bound(i) < bound(likeliest) ? i : likeliest;
    }
    search(likeliest);
    for (std::size_t i = 1; i < size(); ++i) {
      if (i != likeliest && bound(i) <= best.first) search(i);
    }
    const std::vector<double>& row = rows_[best.second];
    std::size_t partner = 0;
    for (std::size_t j = 1; j < row.size(); ++j) {
      if (row[j] - remote[j] < row[partner] - remote[partner]) partner = j;
    }
    return {partner, best.second};
  }

  /// The joined cluster takes the place of `low`, and the last cluster that of `high`.
  void join(std::size_t low, std::size_t high, std::size_t node) {
    const double between = at(low, high);
    set(low, high, 0);
    for (std::size_t other = 0; other < size(); ++other) {
      if (other == low || other == high) continue;
      set(low, other, (at(low, other) + at(high, other) - between) / 2);
      set(high, other, 0);
    }
    nodes_[low] = node;
    const std::size_t last = size() - 1;
    for (std::size_t other = 0; other < last && high != last; ++other) {
      if (other != high) rows_[std::max(high, other)][std::min(high, other)] = at(last, other);
    }
    sums_[high] = sums_[last];
    nodes_[high] = nodes_[last];
    remote_[high] = remote_[last];
    floors_[low] = floors_[high] = no_floor;
    changed_ = {low, high};
    rows_.pop_back();
    nodes_.pop_back();
  }

 private:
  static constexpr double no_floor = -std::numeric_limits<double>::infinity();

  /// After a join, which has put other clusters in two columns.
  void renew_floors() {
    double rise = no_floor;
    for (std::size_t i = 0; i < size(); ++i) {
      const double before = std::exchange(remote_[i], remoteness(i));
      if (i != changed_[0]) rise = std::max(rise, remote_[i] - before);
    }
    drift_ += rise;
    for (const std::size_t column : changed_) {
      for (std::size_t i = column + 1; i < size(); ++i) {
        floors_[i] = std::min(floors_[i], rows_[i][column] - remote_[column] + drift_);
      }
    }
  }

  void set(std::size_t i, std::size_t j, double distance) {
    const double change = distance - std::exchange(rows_[std::max(i, j)][std::min(i, j)], distance);
    sums_[i] += change;
    sums_[j] += change;
  }

  /// Separate minima keep the comparisons from waiting on each other.
  static double least_difference(std::span<const double> row, std::span<const double> remote) {
    std::array<double, 8> least{};
    least.fill(std::numeric_limits<double>::infinity());
    std::size_t j = 0;
    for (; j + least.size() <= row.size(); j += least.size()) {
      for (std::size_t way = 0; way < least.size(); ++way) {
        least[way] = std::min(least[way], row[j + way] - remote[j + way]);
      }
    }
    for (; j < row.size(); ++j) least[0] = std::min(least[0], row[j] - remote[j]);
    return std::ranges::min(least);
  }

  std::vector<std::vector<double>> rows_;  // Below the diagonal.
  std::vector<double> sums_;
  std::vector<std::size_t> nodes_;
  std::vector<double> remote_;  // As of the last search.
  std::vector<double> floors_;  // Each with the drift at its time added.
  double drift_ = 0;            // The sum of each join's greatest rise.
  double slack_ = 0;            // Far above any error of rounding.
  std::array<std::size_t, 2> changed_{};
};

}  // namespace

Tree neighbour_joining(const DistanceMatrix& matrix) {
  check_defined(matrix);
  return neighbour_joining(matrix.size(), [&](std::size_t i, std::size_t j) {
    return as_distance(matrix.at(i, j), matrix.metric());
  });
}

Tree neighbour_joining(std::size_t leaves,
                       const std::function<double(std::size_t, std::size_t)>& distance) {
  Tree tree{std::vector<Tree::Node>(leaves)};
  Clusters clusters(leaves, distance);
  while (clusters.size() > 3) {
    const auto [low, high] = clusters.neighbours();
    // A branch that would be negative becomes 0, and its sibling makes up for that.
    const double between = std::max(0.0, clusters.at(low, high));
    const double share = std::clamp(
        (between + clusters.remoteness(low) - clusters.remoteness(high)) / 2, 0.0, between);
    tree.nodes[clusters.node(low)].length = share;
    tree.nodes[clusters.node(high)].length = between - share;
    tree.nodes.push_back({{clusters.node(low), clusters.node(high)}});
    clusters.join(low, high, tree.root());
  }
  Tree::Node root;
  for (std::size_t i = 0, count = clusters.size(); i < count; ++i) {
    const std::size_t next = (i + 1) % count;
    const std::size_t third = (i + 2) % count;
    double twice = count > 1 ? clusters.at(i, next) : 0;
    if (count == 3) twice += clusters.at(i, third) - clusters.at(next, third);
    tree.nodes[clusters.node(i)].length = std::max(0.0, twice / 2);
    root.children.push_back(clusters.node(i));
  }
  tree.nodes.push_back(root);
  return tree;
}

}  // namespace klcf
