// Lossless families of spaced seeds: however k mismatches fall in a window, they leave some
// placement of some seed intact.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/base/system/interval.hpp"

namespace klcf {

/// The join reads a context around each seed: one column, and then the windows that the seed can
/// lie in. It has up to three words of this many letters.
inline constexpr Position context_word = 32;
inline constexpr std::size_t most_context_words = 3;

struct SpacedSeed {
  [[nodiscard]] Position span() const { return std::bit_width(shape); }
  [[nodiscard]] Position placements() const { return std::popcount(offsets); }
  [[nodiscard]] Position first() const { return std::countr_zero(offsets); }
  [[nodiscard]] Position last() const { return std::bit_width(offsets) - 1; }
  /// Those of its context: one for each offset from the first to the last.
  [[nodiscard]] Position windows() const { return last() - first() + 1; }

  std::uint32_t shape = 0;    ///< Bit c is set if the seed reads its column c. Bit 0 is.
  std::uint64_t offsets = 0;  ///< Bit a is set if it is placed at column a of the window.
};

/// A pass tests all the windows around a seed at once, so its families have few seeds, each at a
/// run of offsets. A single window pays for each placement, so its families have few of those.
struct SeedFamily {
  /// The table has families up to this k, for windows up to this length.
  static constexpr Position max_k = 28;
  static constexpr Position max_length = 63;
  /// A pass has a bit for each window of a seed in a 32-bit lane.
  static constexpr Position most_pass_windows = 31;

  /// The letters that each of its seeds reads.
  [[nodiscard]] Position weight() const { return std::popcount(seeds.front().shape); }
  [[nodiscard]] Position placements() const {
    Position count = 0;
    for (const SpacedSeed& seed : seeds) count += seed.placements();
    return count;
  }
  [[nodiscard]] std::size_t context_words(const SpacedSeed& seed) const {
    return divide_up(length + seed.windows(), context_word);
  }
  [[nodiscard]] bool serves_a_pass() const;

  Position k;
  Position length;  ///< Of the window.
  std::vector<SpacedSeed> seeds;
};

/// The table's rows for one k, by length. There may be none.
std::span<const SeedFamily> seed_families(Position k);
/// Those that serve a pass.
std::vector<const SeedFamily*> pass_families(Position k);

}  // namespace klcf
