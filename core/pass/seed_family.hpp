// Lossless families of spaced seeds: however k mismatches fall in a window, they leave some
// placement of some seed intact.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/system/interval.hpp"

namespace klcf {

struct SpacedSeed {
  /// The join has a bit for each in a 32-bit lane.
  static constexpr Position most_placements = 31;

  [[nodiscard]] Position placements() const { return last - first + 1; }
  [[nodiscard]] Position span() const { return std::bit_width(shape); }
  /// A bit for each placement.
  [[nodiscard]] std::uint64_t offsets() const {
    return (std::uint64_t{2} << last) - (std::uint64_t{1} << first);
  }

  std::uint32_t shape = 0;  ///< Bit c is set if the seed reads its column c. Bit 0 is.
  Position first = 0;       ///< The offsets in the window at which it is placed.
  Position last = 0;
};

/// The join reads a context around each seed: one column, and then the windows that the seed can
/// lie in. It has up to three words of this many letters.
inline constexpr Position context_word = 32;
inline constexpr std::size_t most_context_words = 3;

constexpr std::size_t context_words(Position length, Position placements) {
  return divide_up(length + placements, context_word);
}

struct SeedFamily {
  /// The table has families up to this k, for windows up to this length.
  static constexpr Position max_k = 28;
  static constexpr Position max_length = 63;

  /// The letters that each of its seeds reads.
  [[nodiscard]] Position weight() const { return std::popcount(seeds.front().shape); }
  [[nodiscard]] Position placements() const {
    Position count = 0;
    for (const SpacedSeed& seed : seeds) count += seed.placements();
    return count;
  }

  Position k;
  Position length;  ///< Of the window.
  std::vector<SpacedSeed> seeds;
};

/// The table's rows for one k, by length. There may be none.
std::span<const SeedFamily> seed_families(Position k);

}  // namespace klcf
