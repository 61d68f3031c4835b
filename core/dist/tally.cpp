#include "core/dist/tally.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/dist/sampling.hpp"

namespace klcf {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

/// Below this, what aligns is a few conserved genes, whose rate is not the genome's.
constexpr double least_aligned_fraction = 0.05;

Distance acs_distance(const Direction& first, const Direction& second, const Measure& measure) {
  const std::size_t sample = measure.sample;
  const auto mean = [&](const Direction& x, std::uint64_t sum) {
    return mean_length(static_cast<double>(sum), sample_count(x.size, sample), measure.metric);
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

double mean_length(double sum, double count, Metric metric) {
  if (count == 0) return 0;
  return metric == Metric::log_acs ? std::exp(sum / count / log_unit) : sum / count;
}

void add_lengths(Tally& tally, const Tallying& tallying, Interval genome, const Text& query,
                 std::span<const Interval> steps, Position free, Interval starts) {
  const auto add = [&](Interval part) {
    const LengthTotals totals = total_lengths(query, steps, free, part, tallying.scale());
    tally.shared += totals.sum;
    tally.longest = std::max(tally.longest, totals.longest);
    return totals.sum;
  };
  if (!tallying.by_block) return void(add(starts));
  const Blocks blocks(genome);
  if (tally.by_block.empty()) tally.by_block = {blocks, 3};
  blocks.for_each_part(starts, [&](std::size_t block, Interval part) {
    tally.by_block.at(Tally::shared_series, block) += add(part);
    tally.by_block.at(Tally::positions_series, block) += part.size();
  });
}

void set_possible(Tally& tally, const Tally& own) {
  tally.possible = own.shared;
  if (tally.by_block.empty()) tally.by_block = own.by_block;  // Of a genome without letters.
  for (std::size_t block = 0; block < own.by_block.blocks(); ++block) {
    tally.by_block.at(Tally::possible_series, block) =
        own.by_block.series(Tally::shared_series)[block];
  }
}

Distance distance_of(const Direction& first, const Direction& second, const Measure& measure) {
  return is_acs(measure.metric) ? acs_distance(first, second, measure)
                                : substitution_distance(first.tally, second.tally, measure.metric);
}

}  // namespace klcf
