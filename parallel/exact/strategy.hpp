// Every choice that affects speed and not the answer: whether to seed the bound, which window
// lengths to try first, and which engine gets each window. All costs are nanoseconds on one core.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "parallel/base/decisions.hpp"
#include "parallel/exact/cost_model.hpp"
#include "parallel/exact/ladder.hpp"
#include "parallel/exact/window_sample.hpp"

namespace klcf {

/// The choices for one query against one target.
class Strategy {
 public:
  /// `positions` is how many query positions need an answer, and `spacing` how far apart they are.
  Strategy(const PreparedTarget& target, double positions, double spacing = 1);

  [[nodiscard]] bool is_plain_walk() const { return klcf::is_plain_walk(target_.engine()); }
  [[nodiscard]] bool wants_anchors(const Text& query) const;

  /// Whether Kernels::endings beats the rounds of a ladder, on an unrelated query.
  [[nodiscard]] bool wants_endings(Position shortest) const;
  [[nodiscard]] Decisions::Choice endings(std::size_t rows) const;
  /// Whether it still does after anchors have raised the goal's bound.
  [[nodiscard]] bool leaves_much_open(const Goal& goal, Interval starts) const;

  /// For ms, where each position wants its own best match.
  [[nodiscard]] Ladder ladder(Band all) const;
  /// Whether the join may beat the other engines on this many positions that only chance matches.
  [[nodiscard]] bool may_join(double positions) const;
  /// For this many of those, where it may. `pilot` is ms at a few of all positions, rising, or
  /// empty.
  [[nodiscard]] Ladder ladder(Band all, double positions, std::span<const Position> pilot) const;
  /// For the positions that a pass of this length has left open.
  [[nodiscard]] Ladder ladder_below(Position length, Band all) const;
  /// What comes before the ladder, for samples.
  struct SamplePlan {
    Position anchor_reach = 0;  ///< How far from each sample to look for anchors, if at all.
    /// Falling lengths. Between related genomes, rounds of long windows are cheap and settle many.
    std::vector<Position> rungs{};
    /// Most matches are long, and their windows share nothing. So a little of the query at a time
    /// should go through both steps, while its letters are in cache.
    bool close = false;
  };
  /// `pilot` is ms at a few of the samples, rising, or empty.
  [[nodiscard]] SamplePlan plan_samples(const Text& query, std::span<const Position> pilot,
                                        Band all) const;
  /// For lcf, where one best match serves all.
  [[nodiscard]] Ladder ladder_for_longest(Band all) const;

  struct Joining {
    const SeedFamily* family;
    Band lengths;  ///< Of the windows that it takes.
    Decisions::Choice choice;
  };
  /// Whether the join should take some of a round's windows.
  [[nodiscard]] std::optional<Joining> joining(const WindowSample& windows) const;

  struct Split {
    /// Windows this long go to the word index, and shorter ones to a scan.
    Position seed_from;
    Decisions::Choice seed;
  };
  [[nodiscard]] Split split(const WindowSample& windows) const;

  struct Scan {
    Engine engine;  ///< queue or bitslice.
    Decisions::Choice choice;
  };
  [[nodiscard]] Scan scan(std::span<const Interval> probes) const;

  /// The time to settle these windows, with the matches that they lead to.
  [[nodiscard]] double cost_of(std::span<const Interval> windows) const;
  /// The same for each position of an unrelated query, by the rounds down to `shortest`.
  [[nodiscard]] double position_cost(Position shortest) const;
  /// The time and the memory of the structures that the target is likely to get.
  [[nodiscard]] double preparation_cost() const;
  [[nodiscard]] std::size_t preparation_bytes() const;

 private:
  /// What anchors would cost, as a share of the work that they might remove.
  [[nodiscard]] double anchor_share() const;
  /// Far beyond chance, and long enough for the lookups of its pieces to be cheap.
  [[nodiscard]] Position close_length() const { return target_.scan_cap() / 2 * 5 + 2; }
  /// One of `count` windows by the join, with its share of the sorting; or infinity.
  [[nodiscard]] double joined_window(Position length, double spacing, double count) const;
  [[nodiscard]] bool is_close(std::span<const Position> pilot) const;
  [[nodiscard]] std::vector<Position> upper_rungs(std::span<const Position> pilot, Band all) const;

  const PreparedTarget& target_;
  double positions_;
  double spacing_;
  CostModel costs_;
};

}  // namespace klcf
