// Every constant of the screen, with where it comes from. `klcf_bench` measures the misses that
// they lead to, as screen_misses.
#pragma once

#include "klcf/genome.hpp"

namespace klcf {

struct ScreenParameters {
  /// Below this identity too few k-mers survive for any screen.
  double lowest_identity = 0.7;
  /// A higher threshold is screened as this one, since a pair's worst parts lie well below its
  /// mean.
  double highest_identity = 0.97;
  /// Below this share, a screen would need nearly every k-mer of every genome.
  double least_aligned = 0.01;

  /// The weights of the spaced k-mers. The longer is rare by chance among millions of letters, and
  /// the shorter survives the identities below `short_words_below`. Stores hold sketches of both.
  Position long_words = 14;
  Position short_words = 12;
  double short_words_below = 0.78;
  /// Of the 32 letters beside a shared k-mer. Unrelated ones have 24, and this few about once in a
  /// million tries.
  std::uint32_t long_flank_mismatches = 10;
  std::uint32_t short_flank_mismatches = 11;

  /// The share of hits that indels and contig ends leave.
  double unbroken = 0.9;
  /// A k-mer overlaps those a codon or so away, so at full density each hit brings this many more.
  double companions = 2.5;
  /// With 8 independent hits to expect, one pair in 3,000 has none (Poisson).
  double expected_hits = 8;
  /// A sketch of this many k-mers costs less than reading its genome.
  double cheap_words = 500;
  /// One normal variate in 10,000 lies this many deviations below its mean.
  double deviations = 3.7;
  /// Real homology is partly far below the threshold, and unseen. This share of the hits must show.
  double uneven = 0.55;
};

inline constexpr ScreenParameters screen_parameters{};

}  // namespace klcf
