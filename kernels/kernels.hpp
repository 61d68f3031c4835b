// The vector kernels, and the choice of their instruction set.
//
// A kernel is a lossless filter over one tile. It finds every place where a probe may match, and
// follows each to the matches that contain the probe, which it adds to the findings.
#pragma once

#include <span>
#include <string_view>

#include "core/exact/index/lookups.hpp"
#include "core/exact/index/word_index.hpp"
#include "core/exact/search/costs.hpp"
#include "core/exact/search/goal.hpp"
#include "kernels/exact/bit_planes.hpp"
#include "klcf/options.hpp"

namespace klcf {

/// Some probes, and some of the diagonals that cross them.
struct ScanTile {
  Pair pair;
  std::span<const Interval> probes;
  /// Target positions for the queue kernel, and offsets into a strip for the bit-sliced one.
  Interval diagonals;
};

struct SeedTile {
  Pair pair;
  const WordIndex& index;
  std::span<const Piece> pieces;
  const TwoBitText& letters;
  std::span<const Lookup> lookups;

  [[nodiscard]] Interval probe_of(const Lookup& lookup) const {
    const Piece& piece = pieces[lookup.piece];
    const Position start = letters.position_of(lookup.place) - piece.offset;
    return {start, start + piece.window};
  }
};

struct AnchorTile {
  Pair pair;
  const WordIndex& index;
  /// Where in the query to look. Matches may reach beyond.
  std::span<const Interval> regions;
};

struct AlignKernels;
struct PassKernels;

inline constexpr Position ending_cap = 64;

/// What one row of the query costs the queue kernel against a whole target, in each of its forms.
struct QueueCosts {
  QueueCosts(Position k, Position target_size, Position vector_bytes) {
    constexpr Position past_the_sieve = 2000;  // Cells, for the one or two leads that a row has.
    const auto vectors = static_cast<double>(divide_up(target_size, vector_bytes));
    // Each entry of the queues takes a blend, which only AVX-512's masks make cheap.
    const double blend = vector_bytes == 64 ? 1 : costs::narrow_blend;
    registers = costs::queue_row + vectors * (k * blend + 7) * costs::vector_operation;
    rings =
        vectors * costs::sieve_vector + std::min(target_size, past_the_sieve) * costs::ring_cell;
  }

  double registers;
  double rings;
};

/// The kernels as compiled for one instruction set.
struct Kernels {
  Isa isa;
  std::string_view name;
  Position vector_bytes;
  /// Up to this k the queues can stay in registers.
  Position max_register_k;

  void (*queue)(const ScanTile&, Findings&);
  /// The queues again, for k up to max_register_k and a target that is not empty. Reports the
  /// longest match, up to ending_cap letters, that ends with each of some query positions, but not
  /// its place in the target. Returns the greatest length.
  Position (*endings)(const Pair&, Interval ends, Findings&);
  /// No probe may be longer than planes.longest_probe().
  void (*bitslice)(const ScanTile&, const BitPlanes& planes, Findings&);
  /// Appends to `crowded` the probes that it leaves to a scan.
  void (*seed)(const SeedTile&, Findings&, Windows& crowded);
  /// Not a filter: finds many of the long matches, cheaply, as a first bound.
  void (*anchors)(const AnchorTile&, Findings&);

  const AlignKernels* align;
  const PassKernels* pass;
};

/// Every build that this CPU can run, the fastest last.
std::span<const Kernels* const> runnable_kernels();

/// Throws Error if the CPU lacks the instruction set.
const Kernels& kernels_for(Isa isa);

}  // namespace klcf
