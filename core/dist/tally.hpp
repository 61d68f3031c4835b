#pragma once

#include <cstdint>

#include "core/dist/blocks.hpp"
#include "core/exact/search/statistics.hpp"
#include "klcf/distances.hpp"

namespace klcf {

/// What one genome, the query, gives against another. It is the unit that is computed and stored;
/// the two tallies of a pair make its Distance.
struct Tally {
  /// acs: the sum of ms, on the metric's scale, over the query's positions, or its samples.
  /// jc and ani: the query's aligned letters.
  std::uint64_t shared = 0;
  /// The same for the query against itself.
  std::uint64_t possible = 0;
  Position longest = 0;  ///< acs: the largest ms.
  Position columns = 0;  ///< jc and ani: those that the rate is taken over.
  Position mismatches = 0;
  double variance = 0;  ///< Sampled acs: of this direction's distance.
  /// For a bootstrap. acs has the first three series, and jc and ani the last two.
  BlockSums by_block{};
  static constexpr std::size_t shared_series = 0;
  static constexpr std::size_t possible_series = 1;
  static constexpr std::size_t positions_series = 2;
  static constexpr std::size_t columns_series = 0;
  static constexpr std::size_t mismatches_series = 1;

  friend bool operator==(const Tally&, const Tally&) = default;
};

/// What a run adds up.
struct Tallying {
  Measure measure;
  bool by_block = false;

  [[nodiscard]] LengthScale scale() const {
    return measure.metric == Metric::log_acs ? LengthScale::logarithmic : LengthScale::plain;
  }
  /// Whether it takes ms at every position.
  [[nodiscard]] bool is_whole() const { return is_acs(measure.metric) && measure.sample == 0; }
};

/// The mean of ms, or for log-acs the geometric mean of ms + 1, from their sum.
double mean_length(double sum, double count, Metric metric);

/// Adds the ms of some starts to the tally of the genome that they lie in.
void add_lengths(Tally& tally, const Tallying& tallying, Interval genome, const Text& query,
                 std::span<const Interval> steps, Position free, Interval starts);
/// Makes `own`, which is of the query against itself, the most that a tally could be.
void set_possible(Tally& tally, const Tally& own);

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
