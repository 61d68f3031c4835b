// The two filters of a Pass. Each finds every window of its tile that has at most k mismatches, and
// raises the maxima by the matches that start there.
#pragma once

#include "core/exact/pass/pass.hpp"
#include "core/exact/pass/seed_family.hpp"
#include "kernels/exact/bit_planes.hpp"

namespace klcf {

/// A band of rows by a band of diagonals.
struct SweepTile {
  /// The counters are filled afresh for each block of this many rows.
  static constexpr Position block_rows = 128;

  const BitPlanes& planes;  ///< Of the target, for probes as long as the window.
  Interval blocks;
  Interval offsets;  ///< Into the strips.
};

/// The addresses of both texts where one seed begins with the same few letters.
struct JoinTile {
  /// The kernel is compiled for counters of up to this many digits.
  static constexpr std::size_t most_digits = 6;
  static constexpr Position most_prefix_letters = 4;

  const BasePlanes& query;
  const BasePlanes& target;
  const SeedFamily& family;
  std::size_t seed;
  Position prefix_letters;  ///< At most the family's weight.
  Position prefix;          ///< Two bits for each.
};

/// The same for single windows. The tile's query is the planes of these probes.
struct ProbeTile {
  JoinTile join;
  Pair pair;
  std::span<const Interval> probes;  ///< Each is as long as the family's window.
};

struct PassKernels {
  void (*sweep)(Pass&, const SweepTile&);
  void (*join)(Pass&, const JoinTile&);
  /// Appends to `crowded` the indexes of the probes that it leaves to a scan.
  void (*join_probes)(const ProbeTile&, Findings&, std::vector<Position>& crowded);
};

}  // namespace klcf
