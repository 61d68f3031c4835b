// The longest common substring: its tie rule, and the goal that finds it.
#pragma once

#include <atomic>
#include <span>

#include "core/base/sequence/target.hpp"
#include "core/exact/search/staircase.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// The better of two matches: the longer; then the earlier in the first input; then + before -;
/// then the earlier in the second. The order is total, so a reduction may take any shape.
Match better(const Match& a, const Match& b);

/// The best match of at most k letters, which needs no search.
Match best_free_match(const Text& first, const Text& second, std::size_t k);

/// Fills in Match::mismatches.
Match with_mismatches(Match match, const Text& first, const Text& second);

/// The best length so far, which all threads share and raise.
class SharedLength {
 public:
  [[nodiscard]] Position get() const { return length_.load(std::memory_order_relaxed); }
  void raise(Position length) {
    Position seen = get();
    while (seen < length && !length_.compare_exchange_weak(seen, length)) {
    }
  }

 private:
  std::atomic<Position> length_ = 0;
};

/// One search for a longest match.
struct LongestSearch {
  const Text& query;
  const Target& target;
  std::span<const Interval> ceiling;
  bool swapped;  ///< The query is the second input.
  /// A window this long is as cheap as a longer one, so beyond it they can be shorter and fewer.
  std::size_t ample;
  SharedLength& length;
};

/// Wants the best match that starts in `starts`, if it is as long as the best anywhere.
class LongestGoal : public Goal {
 public:
  LongestGoal(const LongestSearch& search, Interval starts) : search_(search), starts_(starts) {}

  [[nodiscard]] Keep keep() const override { return Keep::longest; }
  [[nodiscard]] Windows windows(Band band) const override;
  void absorb(std::span<Hit> hits) override;

  [[nodiscard]] const Match& best() const { return best_; }

 private:
  [[nodiscard]] Match as_match(const Hit& hit) const;

  const LongestSearch& search_;
  Interval starts_;
  Match best_;
};

}  // namespace klcf
