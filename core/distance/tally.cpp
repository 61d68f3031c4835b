#include "core/distance/tally.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/distance/sampling.hpp"

namespace klcf {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

/// Below this, what aligns is a few conserved genes, whose rate is not the genome's.
constexpr double least_aligned_fraction = 0.05;

Distance acs_distance(const Direction& first, const Direction& second, std::size_t sample) {
  const auto mean = [&](const Direction& x, std::uint64_t sum) {
    return ratio(sum, sample_count(x.size, sample));
  };
  const auto one_way = [&](const Direction& x, const Direction& y) {
    return std::log10(y.size) / mean(x, x.tally.shared) -
           std::log10(x.size) / mean(x, x.tally.possible);
  };
  const bool defined = first.tally.shared > 0 && second.tally.shared > 0;
  return {.value = defined ? std::max(0.0, (one_way(first, second) + one_way(second, first)) / 2)
                           : undefined,
          .mean_lengths = {mean(first, first.tally.shared), mean(second, second.tally.shared)},
          .longest = std::max(first.tally.longest, second.tally.longest),
          .standard_error = defined || sample == 0
                                ? std::sqrt(first.tally.variance + second.tally.variance) / 2
                                : undefined};
}

Distance substitution_distance(const Tally& first, const Tally& second, Metric metric) {
  Distance distance{.value = undefined,
                    .aligned_fractions = {ratio(first.shared, first.possible),
                                          ratio(second.shared, second.possible)}};
  const std::uint64_t columns = std::uint64_t{first.columns} + second.columns;
  const double p = ratio(std::uint64_t{first.mismatches} + second.mismatches, columns);
  if (columns > 0 && p < 0.75 &&
      std::ranges::max(distance.aligned_fractions) >= least_aligned_fraction) {
    distance.value = metric == Metric::ani ? 100 * (1 - p) : jukes_cantor(p);
  }
  return distance;
}

}  // namespace

double jukes_cantor(double p) {
  return p < 0.75 ? std::abs(0.75 * std::log1p(-p / 0.75)) : undefined;
}

Distance distance_of(const Direction& first, const Direction& second, const Measure& measure) {
  return measure.metric == Metric::acs
             ? acs_distance(first, second, measure.sample)
             : substitution_distance(first.tally, second.tally, measure.metric);
}

}  // namespace klcf
