#pragma once

#include <cstdint>

#include "klcf/distances.hpp"

namespace klcf {

/// What one genome, the query, gives against another. It is the unit that is computed and stored;
/// the two tallies of a pair make its Distance.
struct Tally {
  /// acs: the sum of ms over the query's positions, or its samples.
  /// jc and ani: the query's aligned letters.
  std::uint64_t shared = 0;
  /// The same for the query against itself.
  std::uint64_t possible = 0;
  Position longest = 0;  ///< acs: the largest ms.
  Position columns = 0;  ///< jc and ani: those that the rate is taken over.
  Position mismatches = 0;
  double variance = 0;  ///< Sampled acs: of this direction's distance.

  friend bool operator==(const Tally&, const Tally&) = default;
};

/// A genome's size, and its tally against the other genome of a pair.
struct Direction {
  Position size;
  Tally tally;
};

/// 0 if the whole is.
inline double ratio(std::uint64_t part, std::uint64_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

/// The substitutions per site that make a share p of the sites differ. NaN from 3/4 up.
double jukes_cantor(double p);

Distance distance_of(const Direction& first, const Direction& second, const Measure& measure);

}  // namespace klcf
