// Figure 1 for any k, at constant work a cell: each lane follows one diagonal and keeps its queue
// in a ring buffer. The mismatch rows are compressed into the ring a block at a time, and entries
// k + 1 apart enclose a match. A sieve first tells each lane which of its rows are worth that.
#pragma once

#include <algorithm>
#include <limits>
#include <utility>

#include "core/exact/search/probes.hpp"
#include "kernels/exact/follower.hpp"
#include "kernels/exact/window_sieve.hpp"
#include "kernels/kernels.hpp"

namespace klcf::KLCF_BUILD {

/// The queue of one lane. Rows count from the start of a run.
template <class Row>
class Ring {
 public:
  using Rows = xsimd::batch<Row, Arch>;
  static constexpr Position block = 256;

  explicit Ring(Position k) : depth_(std::size_t{k} + 1), slots_(2 * depth_ + 4 * block + 128) {}

  /// The row before the first stands in for all the mismatches before it.
  void reset(Position first) {
    head_ = std::fill_n(slots_.data(), depth_, static_cast<Row>(static_cast<Row>(first) - 1));
    unread_ = head_;
  }

  /// Enqueues the mismatches of up to `block` rows from `row`.
  void enqueue(const Code* query, const Code* target, Position row, Position count) {
    // Wrapping takes the live entries along, so that vectors never straddle the ring's end.
    if (head_ + block + 2 * Rows::size + 32 > slots_.data() + slots_.size()) {
      unread_ = head_ = std::copy(head_ - depth_, head_, slots_.data());
    }
    Row* head = head_;
    for (Position i = 0; i < count; i += 64) {
      head = compress(mismatch_bits(query + i, target + i) & low_bits(count - i),
                      static_cast<Row>(row + i), head);
    }
    head_ = head;
  }

  /// Ends the last match.
  void close(Position end) { *head_++ = static_cast<Row>(end); }

  /// Visits the rows of each match of `shortest` or more that ended since the last call.
  template <class Visit>
  void dequeue(Position shortest, Visit visit) {
    Rows(0).store_unaligned(head_);
    Rows widest(0);
    for (const Row* at = unread_; at < head_; at += Rows::size) {
      widest = max(widest, Rows::load_unaligned(at) - Rows::load_unaligned(at - depth_));
    }
    const auto apart = static_cast<Row>(shortest);
    if (any(widest > Rows(apart))) {
      for (const Row* at = unread_; at < head_; ++at) {
        const Row before = *(at - depth_);
        if (*at - before <= apart) continue;
        visit(Interval{static_cast<Position>(before + 1), static_cast<Position>(*at)});
      }
    }
    unread_ = head_;
  }

 private:
  std::size_t depth_;
  LargeVector<Row> slots_;
  Row* head_ = nullptr;
  Row* unread_ = nullptr;
};

template <class Row>
class RingScan {
 public:
  RingScan(const Pair& pair, Findings& findings)
      : pair_(pair), follower_(pair, findings), lanes_(width, {Ring<Row>(pair.k)}) {}

  void run(std::span<const Interval> probes, Interval diagonals) {
    const Position first = probes.front().start;
    const Position shortest = std::ranges::min(probes, {}, &Interval::size).size();
    std::size_t taken = 0;
    for (std::size_t d = diagonals.start; d < diagonals.end; d += Bytes::size) {
      const WindowSieve sieve(pair_.query.data() + first, pair_.target, static_cast<Position>(d),
                              probes.back().end - first, shortest, pair_.k);
      for (std::size_t i = 0; i < std::min(Bytes::size, diagonals.end - d); ++i) {
        if (sieve.rows(i).size() == 0) continue;
        lanes_[taken].diagonal = d + i;
        lanes_[taken].rows = sieve.rows(i);
        if (++taken == width) walk({lanes_.data(), std::exchange(taken, 0)}, probes, shortest);
      }
    }
    walk({lanes_.data(), taken}, probes, shortest);
  }

 private:
  /// Enough lanes that one's stores have landed by the time it reads them back.
  static constexpr std::size_t width = 4;

  struct Lane {
    Ring<Row> ring;
    std::size_t diagonal = 0;
    Interval rows{0, 0};  // Those that are still to come.
  };

  void walk(std::span<Lane> lanes, std::span<const Interval> probes, Position shortest) {
    const Position first = probes.front().start;
    const auto has_rows = [](const Lane& lane) { return lane.rows.size() > 0; };
    for (Lane& lane : lanes) lane.ring.reset(lane.rows.start);
    while (std::ranges::any_of(lanes, has_rows)) {
      for (Lane& lane : lanes) {
        if (!has_rows(lane)) continue;
        const Position row = lane.rows.start;
        const Position count = std::min(Ring<Row>::block, lane.rows.size());
        const Code* target = pair_.target.data() + wrapped(pair_.target, lane.diagonal + row);
        lane.ring.enqueue(pair_.query.data() + first + row, target, row, count);
        lane.rows.start += count;
        if (!has_rows(lane)) lane.ring.close(lane.rows.end);
      }
      for (Lane& lane : lanes) {
        lane.ring.dequeue(shortest, [&](Interval match) {
          follow(probes, {first + match.start, first + match.end}, lane.diagonal);
        });
      }
    }
  }

  void follow(std::span<const Interval> probes, Interval match, std::size_t diagonal) {
    auto probe = std::ranges::lower_bound(probes, match.start, {}, &Interval::start);
    for (; probe != probes.end() && probe->end <= match.end; ++probe) {
      follower_.follow(*probe,
                       wrapped(pair_.target, diagonal + (probe->start - probes.front().start)));
    }
  }

  const Pair& pair_;
  Follower follower_;
  std::vector<Lane> lanes_;
};

inline void scan_ring_queues(const ScanTile& tile, Findings& findings) {
  constexpr Position max_rows = Position{1} << 30;  // They are numbered in 32-bit lanes.
  const Position span = 4096 + 8 * std::min(tile.pair.k, max_rows / 16);
  RingScan<ShortRow> narrow(tile.pair, findings);  // Twice as many rows fit in a vector.
  RingScan<std::int32_t> wide(tile.pair, findings);
  const Windows probes = probes_for(tile.probes, max_rows);
  for (std::span rest(probes); !rest.empty();) {
    const std::size_t count = leading_run(rest, span, 64);
    if (rest[count - 1].end - rest.front().start < std::numeric_limits<ShortRow>::max()) {
      narrow.run(rest.first(count), tile.diagonals);
    } else {
      wide.run(rest.first(count), tile.diagonals);
    }
    rest = rest.subspan(count);
  }
}

}  // namespace klcf::KLCF_BUILD
