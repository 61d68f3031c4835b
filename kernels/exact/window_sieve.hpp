// Spares the ring queues the rows where no match is long enough: a lane for each diagonal counts
// the equal letters in a sliding window.
#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "kernels/base/lanes.hpp"
#include "kernels/exact/diagonal.hpp"

namespace klcf::KLCF_BUILD {

class WindowSieve {
 public:
  /// Goes down `rows` rows from `query`, on a vector of diagonals from `diagonal`.
  WindowSieve(const Code* query, const Text& target, Position diagonal, Position rows,
              Position window, Position k)
      : window_(window) {
    surplus_.fill(-static_cast<std::int32_t>(window - std::min(k, window)));
    first_.fill(rows);
    const auto letters_at = [&](Position row) {
      return Column{query + row, target.data() + wrapped(target, std::size_t{diagonal} + row)};
    };
    for (Interval part{0, 0}; part.end < rows;) {
      const bool is_full = part.end >= window;
      part = {part.end, std::min(part.end + block, is_full ? rows : window)};
      const Column entering = letters_at(part.start);
      const Column leaving = letters_at(is_full ? part.start - window : 0);
      Bytes gain(0);
      Bytes peak(std::numeric_limits<std::int8_t>::min());
      for (Position i = 0; i < part.size(); ++i) {
        gain -= entering.equal_at(i);
        if (is_full) gain += leaving.equal_at(i);
        peak = max(peak, gain);
      }
      record(part, gain, peak);
    }
  }

  /// Holds every window of the lane that has at most k mismatches. Empty if there is none.
  [[nodiscard]] Interval rows(std::size_t lane) const {
    if (end_[lane] == 0) return {0, 0};
    return {first_[lane] - std::min(first_[lane], window_), end_[lane]};
  }

 private:
  /// Within this many rows, the change of a count fits in a byte.
  static constexpr Position block = std::numeric_limits<std::int8_t>::max();

  struct Column {
    const Code* query;
    const Code* target;

    /// -1 in the lanes whose letters are equal.
    [[nodiscard]] Bytes equal_at(Position i) const {
      const Bytes letter(static_cast<std::int8_t>(query[i]));
      return minus_one_where(load_codes(target + i) == letter);
    }
  };

  void record(Interval part, Bytes gain, Bytes peak) {
    const auto gains = reinterpret<std::array<std::int8_t, Bytes::size>>(gain);
    const auto peaks = reinterpret<std::array<std::int8_t, Bytes::size>>(peak);
    for (std::size_t lane = 0; lane < Bytes::size; ++lane) {
      const Position passed = surplus_[lane] + peaks[lane] >= 0 ? ~Position{0} : 0;
      first_[lane] = std::min(first_[lane], part.start | ~passed);
      end_[lane] = std::max(end_[lane], part.end & passed);
      surplus_[lane] += gains[lane];
    }
  }

  Position window_;
  std::array<std::int32_t, Bytes::size> surplus_;  // Equal letters beyond those a window needs.
  std::array<Position, Bytes::size> first_;        // The blocks in which such a window ends.
  std::array<Position, Bytes::size> end_{};
};

}  // namespace klcf::KLCF_BUILD
