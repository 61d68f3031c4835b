#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "klcf/genome.hpp"

namespace klcf {

/// The positions start to end - 1.
struct Interval {
  Position start;
  Position end;

  [[nodiscard]] constexpr Position size() const { return end - start; }
  [[nodiscard]] constexpr bool contains(Position p) const { return start <= p && p < end; }

  /// One of `parts` nearly equal, consecutive pieces.
  [[nodiscard]] constexpr Interval part(std::size_t index, std::size_t parts) const {
    const auto cut = [&](std::uint64_t i) {
      return static_cast<Position>(start + i * size() / parts);
    };
    return {cut(index), cut(index + 1)};
  }

  friend bool operator==(const Interval&, const Interval&) = default;
};

/// The positions in both, which may be none.
constexpr Interval overlap(Interval a, Interval b) {
  const Position start = std::max(a.start, b.start);
  return {start, std::max(start, std::min(a.end, b.end))};
}

constexpr std::size_t divide_up(std::size_t value, std::size_t divisor) {
  return (value + divisor - 1) / divisor;
}

}  // namespace klcf
