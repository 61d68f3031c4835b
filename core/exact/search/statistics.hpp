// Matching statistics: the goals that find their staircase, and the ways to read it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "core/exact/search/bound.hpp"

namespace klcf {

/// Wants e[j] for every j in `starts`, or in their `open` runs if there are any.
class StatisticsGoal : public Goal {
 public:
  StatisticsGoal(std::span<const Interval> ceiling, Interval starts,
                 std::span<const Interval> open = {})
      : bound_(ceiling, starts, open) {}

  [[nodiscard]] Keep keep() const override { return Keep::frontier; }
  [[nodiscard]] Windows windows(Band band) const override { return bound_.windows(band); }
  void absorb(std::span<Hit> hits) override { bound_.raise(hits); }

  [[nodiscard]] Staircase steps() && { return std::move(bound_).steps(); }

 private:
  Bound bound_;
};

/// Matches of this length or less exist everywhere, so staircases leave them out.
inline Position free_length(const Pair& pair) {
  return std::min(pair.k, pair.target.longest_record());
}

/// ms[j], given e[j] from a staircase.
inline Position length_at(Position j, Position end, Position record_end, Position free) {
  return std::max(end > j ? end - j : 0, std::min(free, record_end - j));
}

/// Writes ms at some positions into the lengths of the whole query.
void write_prefix_lengths(const Text& query, std::span<const Interval> steps, Position free,
                          Interval starts, std::span<Position> lengths);

/// The dual: the longest match that ends with each position.
void write_suffix_lengths(const Text& query, std::span<const Interval> steps, Position free,
                          Interval ends, std::span<Position> lengths);

/// What a sum adds up for each position: ms, or ln(ms + 1) in whole units of 1 / log_unit.
enum class LengthScale : bool { plain, logarithmic };
inline constexpr double log_unit = 1 << 27;

/// It is the difference of two rounded sums, so a total does not depend on how the positions were
/// divided.
std::uint64_t scaled(Position length, LengthScale scale);

struct LengthTotals {
  std::uint64_t sum = 0;
  Position longest = 0;
};

/// The sum and the maximum of ms at `starts`, in time that follows the steps, not the letters.
LengthTotals total_lengths(const Text& query, std::span<const Interval> steps, Position free,
                           Interval starts, LengthScale scale = LengthScale::plain);

/// ms at some increasing positions.
std::vector<Position> lengths_at(const Text& query, std::span<const Interval> steps, Position free,
                                 std::span<const Position> samples);

}  // namespace klcf
