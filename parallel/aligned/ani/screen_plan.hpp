// Which genomes go through the screen's index. The others' pairs are all aligned, and only those
// that pass the thresholds are then screened. Either way a pair gets the same verdict, so the
// choice is one of cost alone.
#pragma once

#include <span>
#include <vector>

#include "parallel/aligned/ani/pair_screen.hpp"

namespace klcf {

/// The pairs of a row and one of the others and, with `among`, of two rows.
struct PairSet {
  std::span<const Member> rows;
  bool among;
  std::span<const Member> others;

  /// The rows come first, and then the others.
  [[nodiscard]] Member size() const { return static_cast<Member>(rows.size() + others.size()); }
  [[nodiscard]] Member operator[](std::size_t place) const {
    return place < rows.size() ? rows[place] : others[place - rows.size()];
  }
  /// The places that a row is paired with.
  [[nodiscard]] Interval partners_of(Member row) const {
    return {among ? row + 1 : static_cast<Member>(rows.size()), size()};
  }
  /// Those of the first rows.
  [[nodiscard]] std::size_t pairs_before(std::size_t row) const {
    return row * (among ? size() : others.size()) - (among ? row * (row + 1) / 2 : 0);
  }
  /// A pair that a number picks, for a sample.
  [[nodiscard]] MemberPair drawn(std::uint64_t number) const;
};

struct ScreenPlan {
  std::vector<bool> is_indexed;  ///< By place.
  double related_share = 0;      ///< Of a sample of the pairs.
};

/// The index may take `room` bytes.
ScreenPlan plan_screen(const AniJob& job, PairScreen& screen, const PairSet& pairs,
                       std::size_t room);

}  // namespace klcf
