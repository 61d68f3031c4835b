#include "core/distance/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/system/hash.hpp"

namespace klcf {

std::vector<Position> sample_positions(Interval genome, std::size_t sample, std::uint64_t seed) {
  std::vector<Position> positions(sample_count(genome.size(), sample));
  for (std::size_t i = 0; i < positions.size(); ++i) {
    const Interval stratum = genome.part(i, positions.size());
    positions[i] = stratum.start + static_cast<Position>(scramble(seed + i) % stratum.size());
  }
  return positions;
}

Tally sampled_tally(std::span<const Position> lengths, std::span<const Position> own,
                    Position query_size, Position target_size) {
  Tally tally{.shared = std::accumulate(lengths.begin(), lengths.end(), std::uint64_t{0}),
              .possible = std::accumulate(own.begin(), own.end(), std::uint64_t{0}),
              .longest = std::ranges::max(lengths)};
  if (tally.shared == 0 || lengths.size() == query_size) return tally;

  // To first order the distance is a sum of one term for each sample. With one sample a stratum,
  // neighbours stand in for repeated draws, which errs towards too large a variance.
  const auto count = static_cast<double>(lengths.size());
  const auto slope = [&](Position size, std::uint64_t sum) {
    return std::log10(size) * count / (static_cast<double>(sum) * static_cast<double>(sum));
  };
  const double against_target = slope(target_size, tally.shared);
  const double against_itself = slope(query_size, tally.possible);
  const auto term = [&](std::size_t i) {
    return against_itself * own[i] - against_target * lengths[i];
  };
  double squares = 0;
  for (std::size_t i = 1; i < lengths.size(); ++i) {
    squares += (term(i) - term(i - 1)) * (term(i) - term(i - 1));
  }
  tally.variance = (1 - count / query_size) * count * squares / (2 * (count - 1));
  return tally;
}

}  // namespace klcf
