// Testing the flanks of index entries for one lookup, a lane for each entry.
#pragma once

#include <array>

#include "core/exact/index/word_index.hpp"
#include "kernels/base/lanes.hpp"

namespace klcf::KLCF_BUILD {

/// The flanks of consecutive entries: the index's own, or copies.
using FlankPlanes = std::array<const std::int16_t*, WordIndex::plane_count>;

inline FlankPlanes planes_of(const WordIndex& index) {
  return tabulate<WordIndex::plane_count>(
      [&](auto p) { return reinterpret_cast<const std::int16_t*>(index.plane(p)); });
}

/// What a lookup asks of an entry. The last three fields are its Piece's.
struct FlankTest {
  Flank left;
  Flank right;
  std::uint16_t left_mask;
  std::uint16_t right_mask;
  std::int16_t too_few;
  std::uint16_t lookup;  ///< Its number in its group.
};

/// Counts the letters under a mask in which entries agree with one flank. That takes one operation
/// less than counting those that differ.
class FlankSide {
 public:
  /// `plane` is WordIndex::left_low or right_low.
  FlankSide(const FlankPlanes& planes, std::size_t plane, Flank flank, std::uint16_t mask)
      : lows_(planes[plane]),
        highs_(planes[plane + 1]),
        low_(static_cast<std::int16_t>(flank.low)),
        high_(static_cast<std::int16_t>(flank.high)),
        mask_(static_cast<std::int16_t>(mask)) {}

  Shorts operator()(std::size_t entry) const {
    const auto narrow = [](auto a, auto b, auto among) { return ~(a ^ b) & among; };
    const Shorts lows = ternary(Shorts::load_unaligned(lows_ + entry), low_, mask_, narrow);
    return popcount(ternary(Shorts::load_unaligned(highs_ + entry), high_, lows, narrow));
  }

 private:
  const std::int16_t* lows_;
  const std::int16_t* highs_;
  Shorts low_;
  Shorts high_;
  Shorts mask_;
};

}  // namespace klcf::KLCF_BUILD
