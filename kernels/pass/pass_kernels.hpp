// The two filters of a Pass. Each finds every window of its tile that has at most k mismatches, and
// raises the maxima by the matches that start there.
#pragma once

#include "core/pass/pass.hpp"
#include "core/pass/seed_family.hpp"
#include "kernels/bit_planes.hpp"

namespace klcf {

/// A band of rows by a band of diagonals.
struct PassSweepTile {
  /// The counters are filled afresh for each block of this many rows.
  static constexpr Position block_rows = 128;

  const BitPlanes& planes;  ///< Of the target, for probes as long as the window.
  Interval blocks;
  Interval offsets;  ///< Into the strips.
};

/// The places of both texts where one seed begins with the same few letters.
struct JoinTile {
  /// The kernel is compiled for windows with this many letters beside those of the seed.
  static constexpr Position fewest_free = 5;
  static constexpr Position most_free = 20;
  static constexpr Position most_prefix_letters = 4;
  /// Of its counters.
  static constexpr std::size_t digits_for(std::size_t free) { return free <= 9 ? 4 : 5; }

  const BasePlanes& query;
  const BasePlanes& target;
  const SeedFamily& family;
  std::size_t seed;
  Position prefix_letters;  ///< At most the family's weight.
  Position prefix;          ///< Two bits for each.
};

struct PassKernels {
  void (*sweep)(Pass&, const PassSweepTile&);
  void (*join)(Pass&, const JoinTile&);
};

}  // namespace klcf
