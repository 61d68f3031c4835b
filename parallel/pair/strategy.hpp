// Every choice that affects speed and not the answer: whether to seed the bound, which window
// lengths to try first, and which engine gets each window. All costs are nanoseconds on one core.
#pragma once

#include <algorithm>
#include <span>

#include "parallel/pair/decisions.hpp"
#include "parallel/pair/prepared_target.hpp"

namespace klcf {

/// The window lengths to try, longest first. A long window has few chance matches, and each match
/// found settles its positions, so the shorter rounds get only what is left.
class Ladder {
 public:
  Ladder(Position first, Position step, Band all)
      : band_{std::clamp(first, all.shortest, all.longest), all.longest},
        lowest_(all.shortest),
        step_(step) {}

  [[nodiscard]] Band band() const { return band_; }
  /// Everything below band().
  [[nodiscard]] Band rest() const { return {lowest_, band_.shortest - 1}; }

  [[nodiscard]] bool is_at_foot() const { return band_.shortest == lowest_; }

  void descend() {
    if (++rounds_ > 3) step_ = std::min(step_, band_.shortest / 2 + 1) * 2;
    band_ = {band_.shortest - std::min(step_, band_.shortest - lowest_), band_.shortest - 1};
  }

 private:
  Band band_;
  Position lowest_;
  Position step_;
  unsigned rounds_ = 0;
};

/// The choices for one query against one target.
class Strategy {
 public:
  /// `positions` is how many query positions need an answer, and `spacing` how far apart they are.
  Strategy(const PreparedTarget& target, double positions, double spacing = 1);

  /// The paper's engines run as the paper has them: over every cell, in one round.
  [[nodiscard]] bool is_plain_walk() const;
  [[nodiscard]] bool wants_anchors(const Text& query) const;

  /// Whether Kernels::maxima beats the rounds of a ladder, on an unrelated query.
  [[nodiscard]] bool wants_maxima(Position shortest) const;
  [[nodiscard]] Decisions::Choice maxima(std::size_t rows) const;
  /// Whether it still does after anchors have raised the goal's bound.
  [[nodiscard]] bool leaves_much_open(const Goal& goal, Interval starts) const;

  /// For ms, where each position wants its own best match.
  [[nodiscard]] Ladder ladder(Band all) const;
  /// For samples, with ms at a few of them in `pilot`: how far from each to look for anchors, or 0.
  [[nodiscard]] Position anchor_reach(const Text& query, std::span<const Position> pilot) const;
  /// Without anchors, related genomes get rounds of long windows above the ladder, which are cheap
  /// and settle many samples. Returns falling lengths.
  [[nodiscard]] std::vector<Position> upper_rungs(std::span<const Position> pilot, Band all) const;
  /// For lcf, where one best match serves all.
  [[nodiscard]] Ladder ladder_for_longest(Band all) const;

  struct Split {
    /// Windows this long go to the word index, and shorter ones to a sweep.
    Position seed_from;
    Decisions::Choice seed;
  };
  [[nodiscard]] Split split(std::span<const Interval> windows) const;

  struct Sweep {
    Engine engine;  ///< queue or bitslice.
    Decisions::Choice choice;
  };
  [[nodiscard]] Sweep sweep(std::span<const Interval> probes) const;

  /// The time to settle these windows, with the matches that they lead to.
  [[nodiscard]] double cost_of(std::span<const Interval> windows) const;
  /// The time and the memory of the structures that the target is likely to get.
  [[nodiscard]] double preparation_cost() const;
  [[nodiscard]] std::size_t preparation_bytes() const;

 private:
  /// What anchors would cost, as a share of the work that they might remove.
  [[nodiscard]] double anchor_share() const;
  [[nodiscard]] double maxima_row() const;
  [[nodiscard]] double ladder_row() const;
  [[nodiscard]] double queue_row() const;
  [[nodiscard]] double bitslice_step() const;
  [[nodiscard]] double planes_cost() const;
  [[nodiscard]] double index_cost() const;
  [[nodiscard]] double share_of_round(double cost) const;
  [[nodiscard]] bool may_use(Engine engine) const;
  [[nodiscard]] double sweep_window(Position length, double spacing) const;
  [[nodiscard]] double seed_window(Position length, double spacing, double windows) const;

  const PreparedTarget& target_;
  double positions_;
  double spacing_;
  double lead_;  // Following one lead.
  bool slices_;  // Whether sweeps are expected to be bit-sliced.
};

}  // namespace klcf
