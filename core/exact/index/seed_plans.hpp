// Which words to look up so that no match of a window is missed.
//
// The pigeonhole argument: cut disjoint pieces from the window, and give piece i a radius r[i] such
// that the r[i] + 1 add up to k + 1. If every piece had more mismatches than its radius, the window
// would have more than k. So in any match some piece is within its radius, and so is the word that
// the piece starts with. So is any other word of the piece; an index with a stride needs that many.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/exact/index/words.hpp"
#include "core/exact/search/goal.hpp"

namespace klcf {

/// One lookup: all index entries within `radius` mismatches of a word of the window.
struct Piece {
  Position window;  ///< The window's length.
  Position offset;  ///< Of the word in the window.
  std::uint8_t letters;
  std::uint8_t radius;
  /// An entry fails if no more of the masked flank letters agree, less the mismatches in its word.
  /// That allows k mismatches if the masks cover the window, and the radius if just the piece.
  std::int16_t too_few;
  std::uint16_t left_mask;
  std::uint16_t right_mask;
};

/// What is looked up for some windows that all contain it.
struct Probe {
  Interval span;
  /// They all have this many letters before it too, so a match that lacks those is of no use.
  Position before;
};

struct Plan {
  /// The pieces cover the last this many letters of a window.
  Position window = 0;
  /// Indexes into SeedPlans::pieces(). Empty if the window cannot be cut.
  Interval pieces{0, 0};
  /// The expected time for one window, in nanoseconds.
  double cost = 0;
  /// The probe length that is cheapest when every position starts such a window: a shorter probe
  /// costs more, but lies in more windows.
  Position shared = 0;
};

/// The cheapest plan for each window length, for one target and one k.
class SeedPlans {
 public:
  static constexpr unsigned max_radius = 2;
  /// Beyond this many lookups a window, the table of pieces grows large, and a scan does as well.
  static constexpr Position max_pieces = 2001;

  /// The more windows are looked up together, the more of them share each word.
  SeedPlans(const WordShape& shape, Position k, std::size_t windows);

  /// In a window this long every piece is exact and all but unique, so more length gains nothing.
  [[nodiscard]] Position cap() const { return static_cast<Position>(plan_of_.size() - 1); }
  [[nodiscard]] const Plan& plan(Position length) const {
    return plans_[plan_of_[std::min(length, cap())]];
  }
  [[nodiscard]] std::span<const Plan> all() const { return plans_; }
  [[nodiscard]] std::span<const Piece> pieces() const { return pieces_; }

  /// The time for each of many windows that start `spacing` apart, and the probe length for it.
  [[nodiscard]] std::pair<double, Position> cheapest(Position length, double spacing) const;

  /// Every window contains one of these, as in probes_for.
  [[nodiscard]] LargeVector<Probe> probes(std::span<const Interval> windows) const;

 private:
  std::vector<Plan> plans_;
  std::vector<std::uint16_t> plan_of_;
  std::vector<Piece> pieces_;
};

}  // namespace klcf
