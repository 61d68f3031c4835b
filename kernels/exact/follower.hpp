#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "kernels/exact/diagonal.hpp"

namespace klcf::KLCF_BUILD {

/// Turns a filter's leads into exact matches. The filters ignore record ends and count in narrow
/// lanes; this is the one place that measures a match, at any length.
class Follower {
 public:
  Follower(const Pair& pair, Findings& findings)
      : pair_(pair), findings_(findings), edges_(2 * (std::size_t{pair.k} + 1)) {}

  /// Reports every longest-possible match that contains the probe with its first letter opposite
  /// `target`, if there is any.
  [[gnu::noinline]] void follow(Interval probe, std::size_t target) {
    if (target >= pair_.target.size() ||
        pair_.is_main_diagonal(probe.start, static_cast<Position>(target))) {
      return;
    }
    const Position shift = static_cast<Position>(target) - probe.start;
    Memo& memo = memos_[shift * 0x9E3779B1U >> 24U];
    if (memo.shift == shift && probe.start < memo.first && probe.end > memo.last) return;

    if (!record_.contains(probe.start)) record_ = pair_.query.record_at(probe.start);
    const Interval near = widened(probe, std::size_t{findings_.longest_window()} + stride);
    const Diagonal diagonal(pair_, near, probe.start, static_cast<Position>(target));
    if (probe.end > diagonal.bounds().end) return;
    const std::int64_t origin = std::int64_t{probe.start} - cells_before(probe.size());
    if (probe.size() <= max_short && origin >= diagonal.bounds().start &&
        origin + 64 <= diagonal.bounds().end &&
        follow_short(probe, static_cast<Position>(target), diagonal.mismatches(origin))) {
      return;
    }

    std::size_t inside = 0;
    Position first = probe.end;
    Position last = 0;
    for (Position p = probe.start; p < probe.end; p += 64) {
      const std::uint64_t bits = diagonal.mismatches(p) & low_bits(probe.end - p);
      if (bits == 0) continue;
      inside += std::popcount(bits);
      first = std::min(first, p + std::countr_zero(bits));
      last = p + std::bit_width(bits) - 1;
      if (inside <= pair_.k) continue;
      memo = {shift, first + 1, last};
      return;
    }

    // The spare mismatches go i to the left and the rest to the right.
    const std::size_t spare = pair_.k - inside;
    Position* starts = edges_.data();
    Position* ends = starts + spare + 1;
    const std::size_t most_left = diagonal.starts_before(probe.start, spare + 1, starts) - 1;
    const std::size_t most_right = diagonal.ends_from(probe.end, spare + 1, ends) - 1;
    for (std::size_t i = most_left;; --i) {
      findings_.add(diagonal.hit(starts[i], ends[std::min(spare - i, most_right)]));
      if (spare - i >= most_right) break;
    }
    memo = inside == 0 ? Memo{shift, ends[0], starts[0]} : Memo{shift, first + 1, last};
    if (near.size() < record_.size()) {
      const Interval served = widened(probe, stride);
      memo = {shift, std::min(memo.first, served.end), std::max(memo.last, served.start)};
    }
  }

  static constexpr Position max_short = 56;

  /// How many of the 64 cells that have a short probe in their middle lie before it.
  static Position cells_before(Position size) { return size < 64 ? (64 - size) / 2 : 0; }

  /// Nearly all leads are chance matches, which end within those cells. Given their mismatches,
  /// this does the work of follow(), or returns false if the match may go on.
  bool follow_short(Interval probe, Position target, std::uint64_t bits) {
    if (pair_.is_main_diagonal(probe.start, target)) return true;
    const Position origin = probe.start - cells_before(probe.size());
    std::uint64_t before = bits & ((std::uint64_t{1} << (probe.start - origin)) - 1);
    std::uint64_t after = bits >> (probe.end - origin);
    const int left = std::popcount(before);
    const int right = std::popcount(after);
    const std::int64_t spare = std::int64_t{pair_.k} - (std::popcount(bits) - left - right);
    if (spare >= std::min(left, right)) return false;

    for (std::int64_t i = 0; i <= spare; ++i, after &= after - 1) {
      edges_[i] = probe.end + std::countr_zero(after);
    }
    for (std::int64_t i = spare; i >= 0; --i) {
      const auto width = std::bit_width(before);
      const auto start = static_cast<Position>(origin + width);
      findings_.add({start, edges_[i], target - (probe.start - start)});
      before ^= std::uint64_t{1} << (width - 1);
    }
    return true;
  }

 private:
  /// Where a match may come in parts, one walk serves the probes within this many letters.
  static constexpr Position stride = 256;

  [[nodiscard]] Interval widened(Interval probe, std::size_t letters) const {
    const auto at_most = [&](Position room) {
      return static_cast<Position>(std::min<std::size_t>(room, letters));
    };
    return {probe.start - at_most(probe.start - record_.start),
            probe.end + at_most(record_.end - probe.end)};
  }

  /// A probe on this diagonal that starts before `first` and ends after `last` lies in no match
  /// that has not been reported. So a long match is walked once, not once for each of its probes.
  struct Memo {
    Position shift;
    Position first;
    Position last;
  };

  const Pair& pair_;
  Findings& findings_;
  Interval record_{0, 0};
  std::vector<Position> edges_;
  std::array<Memo, 256> memos_{};
};

}  // namespace klcf::KLCF_BUILD
