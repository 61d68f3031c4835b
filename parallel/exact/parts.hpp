#pragma once

#include <algorithm>
#include <deque>
#include <vector>

#include "core/exact/search/split_goal.hpp"
#include "parallel/base/workers.hpp"

namespace klcf {

/// A part has from this many query positions to twice as many, so its bound stays in a core's
/// cache.
inline constexpr Position part_positions = 1 << 17;
/// The same for samples and claims, which each bring a window and lookups of their own.
inline constexpr Position part_items = 1 << 14;

/// Tiles of 5 ms keep progress and cancellation prompt. Smaller ones, down to 50 µs, are made only
/// to share the work evenly.
inline std::size_t tiles_for(double nanoseconds, unsigned threads) {
  const double for_balance = threads == 1 ? 1 : 64.0 * threads;
  return static_cast<std::size_t>(
      std::max({1.0, nanoseconds / 5e6, std::min(for_balance, nanoseconds / 5e4)}));
}

/// The goals of one chunk.
template <class Part>
class Parts {
 public:
  /// make(goals, items) adds the goal for some items, and returns its first key.
  Parts(Interval items, Position least, const auto& make,
        SplitGoal::Key key = SplitGoal::Key::first_letter)
      : items_(items), count_(std::max(items.size() / least, 1U)), all_(split(make, key)) {}

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] SplitGoal& all() { return all_; }

  [[nodiscard]] Part& operator[](std::size_t p) { return goals_[p]; }

  /// Calls visit(goal, items) on each.
  void for_each(const Workers& workers, const auto& visit) {
    workers.for_each(count_, [&](std::size_t p) { visit(goals_[p], items_.part(p, count_)); });
  }

 private:
  SplitGoal split(const auto& make, SplitGoal::Key key) {
    std::vector<Goal*> goals;
    std::vector<Position> firsts;
    for (std::size_t p = 0; p < count_; ++p) {
      firsts.push_back(make(goals_, items_.part(p, count_)));
      goals.push_back(&goals_.back());
    }
    return {std::move(goals), std::move(firsts), key};
  }

  Interval items_;
  std::size_t count_;
  std::deque<Part> goals_;
  SplitGoal all_;
};

}  // namespace klcf
