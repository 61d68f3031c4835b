// Only the four operations and the square root, which round alike on every machine.
#include "core/aligned/screen/sieve.hpp"

#include <algorithm>
#include <cmath>

#include "core/exact/search/chance.hpp"

namespace klcf {
namespace {

/// Every constant of the screen, with where it comes from. `klcf_bench` measures the misses that
/// they lead to, as screen_misses.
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

/// The weight of a hit that may be at the threshold's identity.
constexpr double full_weight = 1024;

double power(double base, Position exponent) { return chance_of_match(exponent, 0, base); }

/// Exactly this many mismatches on one side.
double chance_of_side(Position mismatches, double identity) {
  return chance_of_match(flank_size, mismatches, identity) -
         (mismatches == 0 ? 0 : chance_of_match(flank_size, mismatches - 1, identity));
}

}  // namespace

std::optional<Sieve> Sieve::of(const Thresholds& thresholds) {
  // A total is hardest to see when it is spread thinly, over as much of the genomes as can be.
  const double total = thresholds.min_total_ani.value_or(0) / 100;
  const double asked = std::max(thresholds.min_ani.value_or(0) / 100, total);
  const double identity =
      std::clamp(asked, screen_parameters.lowest_identity, screen_parameters.highest_identity);
  const double aligned =
      std::max({thresholds.min_aligned.value_or(0), thresholds.min_aligned_both.value_or(0),
                std::min(total / identity, 1.0)});
  if ((asked < screen_parameters.lowest_identity && total == 0) ||
      aligned < screen_parameters.least_aligned) {
    return std::nullopt;
  }
  return Sieve(identity, aligned);
}

Sieve::Sieve(double identity, double aligned)
    : weight_(identity < screen_parameters.short_words_below ? screen_parameters.short_words
                                                             : screen_parameters.long_words),
      most_mismatches_(weight_ == screen_parameters.long_words
                           ? screen_parameters.long_flank_mismatches
                           : screen_parameters.short_flank_mismatches) {
  for (Position side = 0; side <= flank_size; ++side) {
    const double local = std::max(identity, side == 0 ? 1 : 1 - (side + 0.5) / flank_size);
    const double share = power(identity / local, weight_);
    by_cleaner_side_[side] = {static_cast<std::uint64_t>(full_weight * share), share > 0.25};
  }
  const double words = aligned * screen_parameters.unbroken * power(identity, weight_);
  for (Position left = 0; left <= most_mismatches_; ++left) {
    for (Position right = 0; left + right <= most_mismatches_; ++right) {
      const double hits = words * chance_of_side(left, identity) * chance_of_side(right, identity);
      const Evidence& evidence = by_cleaner_side_[std::min(left, right)];
      diverged_hits_ += evidence.is_diverged ? hits : 0;
      hit_weight_ += hits * static_cast<double>(evidence.weight);
    }
  }
}

/// A large genome can afford more hits, which lets it ask for several, and so can any genome at a
/// high threshold.
HashLimit Sieve::limit(Position size) const {
  const double wanted =
      screen_parameters.expected_hits * std::clamp(std::sqrt(size / 1e5), 1.0, 3.0);
  const double density =
      wanted / std::max(size * diverged_hits_ - screen_parameters.companions * wanted, wanted);
  return static_cast<HashLimit>(
      std::ceil(std::max(density, screen_parameters.cheap_words /
                                      std::max<double>(size, screen_parameters.cheap_words)) *
                all_hashes));
}

/// At the usual thresholds only the tiniest genomes fall short, and there may be very many of
/// those.
bool Sieve::can_judge(Position size) const {
  return weight_ == screen_parameters.long_words ||
         size * diverged_hits_ >= 5 * (1 + screen_parameters.companions);
}

HashLimit Sieve::lasting_limit(Position size) const {
  return limit(std::min(size / 2, std::max(size / 16, Position{1'000'000})));
}

Sieve::Bar Sieve::bar(Position size) const {
  const double density = static_cast<double>(limit(size)) / all_hashes;
  const double hits =
      size * density * diverged_hits_ / (1 + screen_parameters.companions * density);
  const double weight = screen_parameters.uneven * size * density * hit_weight_;
  return {weight * (1 - screen_parameters.deviations / std::sqrt(hits)), weight};
}

bool Sieve::passes(std::span<const SketchWord> first, std::span<const SketchWord> second,
                   Bar bar) const {
  Evidence evidence;
  auto alike = second.begin();
  for (const SketchWord& word : first) {
    while (alike != second.end() && alike->hash < word.hash) ++alike;
    for (auto other = alike; other != second.end() && other->hash == word.hash; ++other) {
      const FlankMismatches mismatches(word.flanks, other->flanks);
      if (is_hit(mismatches) && bar.is_met(evidence += evidence_of(mismatches))) return true;
    }
  }
  return false;
}

}  // namespace klcf
