// Only the four operations and the square root, which round alike on every machine.
#include "core/screen/sieve.hpp"

#include <algorithm>
#include <cmath>

#include "core/search/chance.hpp"

namespace klcf {
namespace {

constexpr double lowest_identity = 0.7;
/// Below this share, a screen would need nearly every word of every genome.
constexpr double least_aligned = 0.01;
/// The weight of a hit that may be at the threshold's identity.
constexpr double whole = 1024;
/// The share of hits that indels and contig ends leave.
constexpr double unbroken = 0.9;
/// A word overlaps those a codon or so away, so at full density each hit brings this many more.
constexpr double companions = 2.5;

constexpr Position long_words = 14;
constexpr Position short_words = 12;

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
  const double identity = std::clamp(asked, lowest_identity, 0.97);
  const double aligned =
      std::max(thresholds.min_aligned.value_or(0), std::min(total / identity, 1.0));
  if ((asked < lowest_identity && total == 0) || aligned < least_aligned) return std::nullopt;
  return Sieve(identity, aligned);
}

Sieve::Sieve(double identity, double aligned)
    : weight_(identity < 0.78 ? short_words : long_words),
      most_mismatches_(weight_ == long_words ? 10 : 11) {
  for (Position side = 0; side <= flank_size; ++side) {
    const double local = std::max(identity, side == 0 ? 1 : 1 - (side + 0.5) / flank_size);
    const double share = power(identity / local, weight_);
    by_cleaner_side_[side] = {static_cast<std::uint64_t>(whole * share), share > 0.25};
  }
  const double words = aligned * unbroken * power(identity, weight_);
  for (Position left = 0; left <= most_mismatches_; ++left) {
    for (Position right = 0; left + right <= most_mismatches_; ++right) {
      const double hits = words * chance_of_side(left, identity) * chance_of_side(right, identity);
      const Evidence& evidence = by_cleaner_side_[std::min(left, right)];
      diverged_hits_ += evidence.is_diverged ? hits : 0;
      hit_weight_ += hits * static_cast<double>(evidence.weight);
    }
  }
}

/// With 8 independent hits to expect, one pair in 3,000 has none. A large genome can afford more,
/// which lets it ask for several, and so can any genome at a high threshold.
Cut Sieve::cut(Position size) const {
  constexpr double cheap_words = 500;
  const double wanted = 8 * std::clamp(std::sqrt(size / 1e5), 1.0, 3.0);
  const double density = wanted / std::max(size * diverged_hits_ - companions * wanted, wanted);
  return static_cast<Cut>(
      std::ceil(std::max(density, cheap_words / std::max<double>(size, cheap_words)) * full_cut));
}

/// At the usual thresholds only the tiniest genomes fall short, and there may be very many of
/// those.
bool Sieve::can_judge(Position size) const {
  return weight_ == long_words || size * diverged_hits_ >= 5 * (1 + companions);
}

Cut Sieve::lasting_cut(Position size) const {
  return cut(std::min(size / 2, std::max(size / 16, Position{1'000'000})));
}

bool Sieve::passes(const Evidence& evidence, Position size) const {
  constexpr double deviations = 3.7;
  constexpr double uneven = 0.55;  // Real homology is partly far below the threshold, and unseen.
  const double density = static_cast<double>(cut(size)) / full_cut;
  const double hits = size * density * diverged_hits_ / (1 + companions * density);
  const double found = static_cast<double>(evidence.weight) / (size * density * hit_weight_);
  return found >= (evidence.is_diverged ? uneven * (1 - deviations / std::sqrt(hits)) : uneven);
}

}  // namespace klcf
