#pragma once

#include <algorithm>
#include <vector>

#include "core/exact/search/goal.hpp"

namespace klcf {

/// The window lengths to try, longest first. A long window has few chance matches, and each match
/// found settles its positions, so the shorter rounds get only what is left.
class Ladder {
 public:
  Ladder(Position first, Position step, Band all)
      : band_{std::clamp(first, all.shortest, all.longest), all.longest},
        lowest_(all.shortest),
        step_(step) {}
  /// From some falling lengths, of which there must be one, and on in widening steps.
  Ladder(std::span<const Position> rungs, Band all) : Ladder(rungs.front(), 1, all) {
    planned_.assign(rungs.rbegin(), rungs.rend());
  }

  [[nodiscard]] Band band() const { return band_; }
  /// Everything below band().
  [[nodiscard]] Band rest() const { return {lowest_, band_.shortest - 1}; }

  [[nodiscard]] bool is_at_foot() const { return band_.shortest == lowest_; }

  void descend() {
    while (!planned_.empty() && planned_.back() >= band_.shortest) planned_.pop_back();
    if (!planned_.empty()) {
      step_ = band_.shortest - planned_.back();
    } else if (++rounds_ > 3) {
      step_ = std::min(step_, band_.shortest / 2 + 1) * 2;
    }
    band_ = {band_.shortest - std::min(step_, band_.shortest - lowest_), band_.shortest - 1};
  }

 private:
  Band band_;
  Position lowest_;
  Position step_;
  unsigned rounds_ = 0;
  std::vector<Position> planned_;  // The next is last.
};

}  // namespace klcf
