#pragma once

#include <algorithm>

#include "core/exact/search/goal.hpp"
#include "kernels/base/lanes.hpp"

namespace klcf::KLCF_BUILD {

/// A scan takes the target as a circle.
inline Position wrapped(const Text& target, std::size_t place) {
  return static_cast<Position>(place < target.size() ? place : place % target.size());
}

/// One diagonal, between the nearest record ends, read 64 cells at a time. All positions are the
/// query's.
class Diagonal {
 public:
  /// The diagonal that puts query letter `here`, of the record `query_record`, opposite `there`.
  Diagonal(const Pair& pair, Interval query_record, Position here, Position there)
      : pair_(pair), shift_(std::int64_t{there} - here) {
    const Interval target_record = pair.target.record_at(there);
    bounds_ = {here - std::min(here - query_record.start, there - target_record.start),
               here + std::min(query_record.end - here, target_record.end - there)};
  }

  [[nodiscard]] Interval bounds() const { return bounds_; }
  [[nodiscard]] Position opposite(Position p) const { return static_cast<Position>(p + shift_); }
  [[nodiscard]] Hit hit(Position start, Position end) const {
    return {start, end, opposite(start)};
  }

  /// Bit i says whether the cell at p + i mismatches.
  [[nodiscard]] std::uint64_t mismatches(std::int64_t p) const {
    return mismatch_bits(pair_.query.data() + p, pair_.target.data() + (p + shift_));
  }

  /// Writes where a match would end with 0, 1, ... more mismatches from `from` on: `count` places,
  /// or fewer if the last is the diagonal's end. Returns how many.
  std::size_t ends_from(Position from, std::size_t count, Position* ends) const {
    std::size_t found = 0;
    for (Position p = from, clean = 0; p < bounds_.end;) {
      std::uint64_t bits = mismatches(p) & low_bits(bounds_.end - p);
      clean = bits == 0 ? clean + 1 : 0;
      for (; bits != 0; bits &= bits - 1) {
        ends[found++] = p + std::countr_zero(bits);
        if (found == count) return found;
      }
      p += 64;
      if (time_to_skip(clean) && p < bounds_.end) {
        p = agreement(p - TandemRepeats::max_period, p).end;
      }
    }
    ends[found] = bounds_.end;
    return found + 1;
  }

  /// The mirror image: where a match would start, going left from just before `from`.
  std::size_t starts_before(Position from, std::size_t count, Position* starts) const {
    std::size_t found = 0;
    Position clean = 0;
    for (std::int64_t p = from; p > bounds_.start;) {
      p -= 64;
      std::uint64_t bits = mismatches(p);
      if (p < bounds_.start) bits &= ~low_bits(bounds_.start - p);
      clean = bits == 0 ? clean + 1 : 0;
      while (bits != 0) {
        const auto width = std::bit_width(bits);
        starts[found++] = static_cast<Position>(p + width);
        if (found == count) return found;
        bits ^= std::uint64_t{1} << (width - 1);
      }
      if (time_to_skip(clean) && p > bounds_.start) {
        p = agreement(static_cast<Position>(p), static_cast<Position>(p)).start;
      }
    }
    starts[found] = bounds_.start;
    return found + 1;
  }

 private:
  static bool time_to_skip(Position clean_blocks) {
    return clean_blocks % 64 == TandemRepeats::max_period / 64;
  }

  /// Cells that match because both texts are in a tandem repeat at `matched`; at least `at`.
  [[nodiscard]] Interval agreement(Position matched, Position at) const {
    const Interval sure =
        pair_.query.repeats().agreement(matched, pair_.target.repeats(), opposite(matched));
    return {std::min(sure.start, at), std::max(sure.end, at)};
  }

  const Pair& pair_;
  std::int64_t shift_;
  Interval bounds_{};
};

}  // namespace klcf::KLCF_BUILD
