#pragma once

#include "core/exact/search/staircase.hpp"

namespace klcf {

/// The lower bound e[j] on j + ms[j], for the starts of one chunk. Related genomes have few, long
/// matches, and it is a staircase. Once matches come at many of the starts, it turns into one slot
/// for each, which takes them in any order and needs no sorting.
class Bound {
 public:
  /// If there are `open` runs of the starts, only those get windows.
  Bound(std::span<const Interval> ceiling, Interval starts, std::span<const Interval> open)
      : ceiling_(ceiling), starts_(starts), open_(open.empty() ? std::span(&starts_, 1) : open) {}
  Bound(const Bound&) = delete;
  Bound& operator=(const Bound&) = delete;

  void raise(std::span<Hit> hits);

  /// The shortest intervals in `band` that lie under the ceiling and inside no known match.
  [[nodiscard]] Windows windows(Band band) const;

  [[nodiscard]] Staircase steps() &&;

 private:
  void place(Interval match) {
    if (starts_.contains(match.start)) {
      Position& end = ends_[match.start - starts_.start];
      end = std::max(end, match.end);
    } else if (match.start < starts_.start && match.end > before_.end) {
      before_ = match;
    }
  }

  std::span<const Interval> ceiling_;
  const Interval starts_;
  std::span<const Interval> open_;
  std::size_t hits_seen_ = 0;
  Staircase steps_;
  LargeVector<Position> ends_;  // The furthest end of a match from each start, if it has slots.
  Interval before_{0, 0};       // With slots: the match that reaches furthest in from the left.
};

}  // namespace klcf
