// Matching statistics against a short target. There, nearly every row has a lead to follow, and it
// is cheaper for the lanes to keep the longest match that ends on each row, without a branch.
#pragma once

#include <algorithm>
#include <array>

#include "kernels/exact/queue_registers.hpp"

namespace klcf::KLCF_BUILD {

class LongestEndings {
 public:
  explicit LongestEndings(const Pair& pair)
      : pair_(pair), room_(pair.target.size() + Text::margin) {
    const Text& target = pair.target;
    for (std::size_t r = 0; r < target.record_count(); ++r) {
      const Interval record = target.record(r);
      for (Position p = record.start; p < record.end; ++p) {
        room_[p] = static_cast<std::uint8_t>(std::min(p + 1 - record.start, ending_cap));
      }
    }
    for (Position p = 0; p < Text::margin; ++p) room_[target.size() + p] = room_[p];
  }

  /// Reports the matches that end on the rows from `first_end` on. Returns the longest's length.
  Position run(Interval rows, Position first_end, Findings& findings) {
    static constexpr auto passes =
        tabulate<max_register_k + 1>([](auto k) { return &LongestEndings::pass<k>; });
    run_.load(pair_.query, {&rows, 1});
    std::fill_n(best_.begin(), rows.size(), Lengths(0));
    for (Position d = 0; d < pair_.target.size(); d += Bytes::size) (this->*passes[pair_.k])(d);

    Position longest = 0;
    Interval record{0, 0};
    for (Position row = first_end; row < rows.end; ++row) {
      if (row >= record.end) record = pair_.query.record_at(row);
      const Position length =
          std::min<Position>(highest(best_[row - rows.start]), row + 1 - record.start);
      findings.add({row + 1 - length, row + 1, 0});
      longest = std::max(longest, length);
    }
    return longest;
  }

 private:
  template <std::size_t K>
  [[gnu::flatten]] void pass(Position diagonal) {
    const std::uint8_t* room = &room_[diagonal];
    Lengths* best = best_.data();
    run_.walk<K, 1>(pair_.target.data() + diagonal,
                    [&](std::size_t i, Bytes row, const auto& queues) {
                      const auto lengths = reinterpret<Lengths>(row - queues[0][K]);
                      best[i] = max(best[i], min(lengths, Lengths::load_unaligned(room + i)));
                    });
  }

  std::array<Lengths, QueueRun::max_rows> best_;
  const Pair& pair_;
  LargeVector<std::uint8_t> room_;  // The longest match that can end on each target letter.
  QueueRun run_;
};

inline Position longest_endings(const Pair& pair, Interval ends, Findings& findings) {
  LongestEndings scan(pair);
  Position longest = 0;
  while (ends.size() > 0) {
    // A run starts early enough to see the whole of its first match.
    const Position start = std::max(ends.start - std::min(ends.start, ending_cap - 1),
                                    pair.query.record_at(ends.start).start);
    const Interval rows{start, std::min(ends.end, start + QueueRun::max_rows)};
    longest = std::max(longest, scan.run(rows, ends.start, findings));
    ends.start = rows.end;
  }
  return longest;
}

}  // namespace klcf::KLCF_BUILD
