// Lossless families of spaced seeds: however k mismatches fall in a window, they leave some
// placement of some seed intact.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "klcf/genome.hpp"

namespace klcf {

struct SpacedSeed {
  /// The join reads this many letters around a seed: one column, and then its windows.
  static constexpr Position context = 32;

  /// As many windows as fit in a context, and start within a lead.
  static constexpr Position most_placements(Position length) {
    return std::min<Position>(context - length, 15);
  }

  [[nodiscard]] Position placements() const { return last - first + 1; }
  /// A bit for each placement.
  [[nodiscard]] std::uint32_t offsets() const { return (2U << last) - (1U << first); }

  std::uint32_t shape = 0;  ///< Bit c is set if the seed reads its column c. Bit 0 is.
  Position first = 0;       ///< The offsets in the window at which it is placed.
  Position last = 0;
};

struct SeedFamily {
  /// The letters that each of its seeds reads.
  [[nodiscard]] Position weight() const { return std::popcount(seeds.front().shape); }

  Position k;
  Position length;  ///< Of the window.
  std::vector<SpacedSeed> seeds;
};

/// The table, by k, then length, then weight.
std::span<const SeedFamily> seed_families();
/// Its rows for one k, which may be none.
std::span<const SeedFamily> seed_families(Position k);

/// Every mask of `length` bits that has k of them set, for k from 1 and a length below 32.
inline std::vector<std::uint32_t> mismatch_patterns(Position length, Position k) {
  std::vector<std::uint32_t> patterns;
  for (std::uint32_t mask = (1U << k) - 1; mask < 1U << length;) {
    patterns.push_back(mask);
    const std::uint32_t carried = mask + (mask & -mask);
    mask = carried | (mask ^ carried) >> (std::countr_zero(mask) + 2);
  }
  return patterns;
}

}  // namespace klcf
