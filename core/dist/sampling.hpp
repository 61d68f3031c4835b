// The acs distance from exact ms at a sample of positions.
#pragma once

#include <span>
#include <vector>

#include "core/base/system/interval.hpp"
#include "core/dist/tally.hpp"

namespace klcf {

/// How many positions of a genome are used. A `sample` of 0 asks for all.
constexpr Position sample_count(Position size, std::size_t sample) {
  return sample == 0 || sample > size ? size : static_cast<Position>(sample);
}

/// One position from each of that many equal strata of `genome`, in order. The seed should come
/// from the genome's content, so that a pair's value depends on nothing else.
std::vector<Position> sample_positions(Interval genome, std::size_t sample, std::uint64_t seed);

/// `lengths` and `own` hold ms at the samples of a genome, against the target and against itself.
Tally sampled_tally(Interval genome, std::span<const Position> samples,
                    std::span<const Position> lengths, std::span<const Position> own,
                    Position target_size, const Tallying& tallying);

}  // namespace klcf
