#pragma once

#include <algorithm>
#include <span>

#include "core/exact/search/goal.hpp"

namespace klcf {

/// Wants e[j] at a few increasing positions only. There must be at least one.
class SampleGoal : public Goal {
 public:
  /// `ends` holds what is known already: for each sample, a lower bound on e[j] that is at least j.
  SampleGoal(std::span<const Interval> ceiling, std::span<const Position> samples,
             std::span<const Position> ends);

  [[nodiscard]] Keep keep() const override { return Keep::frontier; }
  [[nodiscard]] Windows windows(Band band) const override;
  void absorb(std::span<Hit> hits) override;

  /// The `reach` positions from each sample, joined where they meet, in a query of this size.
  [[nodiscard]] Windows surroundings(Position reach, Position size) const;

  /// For each sample, e[j], or j where no match is longer than k.
  [[nodiscard]] LargeVector<Position> ends() &&;

 private:
  [[nodiscard]] std::size_t slot_of(Position p) const {
    return (std::clamp(p, samples_.front(), samples_.back()) - samples_.front()) >> shift_;
  }

  std::span<const Interval> ceiling_;
  std::span<const Position> samples_;
  LargeVector<Position> ends_;  // The furthest end of the hits that start since the sample before.
  // Samples are spread evenly, so a table of coarse positions all but finds the one after a hit.
  unsigned shift_;
  LargeVector<Position> first_in_;
};

}  // namespace klcf
