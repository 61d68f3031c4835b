#include "core/dist/sampling.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/system/hash.hpp"

namespace klcf {

std::vector<Position> sample_positions(Interval genome, std::size_t sample, std::uint64_t seed) {
  std::vector<Position> positions(sample_count(genome.size(), sample));
  for (std::size_t i = 0; i < positions.size(); ++i) {
    const Interval stratum = genome.part(i, positions.size());
    positions[i] = stratum.start + static_cast<Position>(scramble(seed + i) % stratum.size());
  }
  return positions;
}

Tally sampled_tally(Interval genome, std::span<const Position> samples,
                    std::span<const Position> lengths, std::span<const Position> own,
                    Position target_size, const Tallying& tallying) {
  const Position query_size = genome.size();
  const LengthScale scale = tallying.scale();
  const Blocks blocks(genome);
  Tally tally{.longest = std::ranges::max(lengths)};
  if (tallying.by_block) tally.by_block = {blocks, 3};
  for (std::size_t i = 0; i < samples.size(); ++i) {
    tally.shared += scaled(lengths[i], scale);
    tally.possible += scaled(own[i], scale);
    if (!tallying.by_block) continue;
    const std::size_t block = blocks.index_of(samples[i]);
    tally.by_block.at(Tally::shared_series, block) += scaled(lengths[i], scale);
    tally.by_block.at(Tally::possible_series, block) += scaled(own[i], scale);
    ++tally.by_block.at(Tally::positions_series, block);
  }
  if (tally.shared == 0 || lengths.size() == query_size) return tally;

  // To first order the distance is a sum of one term for each sample. With one sample a stratum,
  // neighbours stand in for repeated draws, which errs towards too large a variance.
  const auto count = static_cast<double>(lengths.size());
  const auto slope = [&](Position size, std::uint64_t sum) {
    if (scale == LengthScale::logarithmic) {
      return std::log10(size) / mean_length(static_cast<double>(sum), count, Metric::log_acs) /
             count / log_unit;
    }
    return std::log10(size) * count / (static_cast<double>(sum) * static_cast<double>(sum));
  };
  const double against_target = slope(target_size, tally.shared);
  const double against_itself = slope(query_size, tally.possible);
  const auto term = [&](std::size_t i) {
    return against_itself * static_cast<double>(scaled(own[i], scale)) -
           against_target * static_cast<double>(scaled(lengths[i], scale));
  };
  double squares = 0;
  for (std::size_t i = 1; i < lengths.size(); ++i) {
    squares += (term(i) - term(i - 1)) * (term(i) - term(i - 1));
  }
  tally.variance = (1 - count / query_size) * count * squares / (2 * (count - 1));
  return tally;
}

}  // namespace klcf
