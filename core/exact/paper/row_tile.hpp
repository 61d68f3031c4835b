// What the paper's three diagonal walks share: the cells to cover, and the test for a gain.
#pragma once

#include <optional>
#include <span>

#include "core/exact/search/goal.hpp"

namespace klcf {

/// A stretch of one diagonal that stays within a record of each text.
struct Segment {
  Position start;  ///< In the query.
  Position end;
  Position target;  ///< Opposite `start`.
};

/// The matches that start on some rows of one query record. Diagonal d puts the first row opposite
/// target letter d, and goes on from the target's start when it runs off its end, so all the
/// diagonals are equally long. A walk runs past the last row until its match start does.
class RowTile {
 public:
  /// The windows must lie in one record. The rows run from the first one's start to the last's.
  RowTile(const Pair& pair, std::span<const Interval> windows, Findings& findings);

  [[nodiscard]] const Pair& pair() const { return pair_; }
  [[nodiscard]] Interval rows() const { return rows_; }

  /// Takes the longest match from `start` on a segment's diagonal.
  void report(const Segment& segment, Position start, Position end) {
    if (end - start >= findings_.shortest() && end >= wanted_end_[start - rows_.start]) {
      keep({start, end, segment.target + (start - segment.start)});
    }
  }

  /// Cuts a range of diagonals into segments.
  class Segments {
   public:
    Segments(const RowTile& tile, Interval diagonals);
    std::optional<Segment> next();

   private:
    const RowTile& tile_;
    Interval diagonals_;  // Those not yet begun.
    Position row_;
    Position target_ = 0;
  };

 private:
  void keep(Hit hit);

  Pair pair_;
  Interval rows_;
  Position record_end_;
  Findings& findings_;
  LargeVector<Position> wanted_end_;  // A match from this row is news if it reaches so far.
};

}  // namespace klcf
