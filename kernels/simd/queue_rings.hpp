// Figure 1 for any k, at constant work a cell: each lane follows one diagonal and keeps its queue
// in a ring buffer. The mismatch rows are compressed into the ring a block at a time, and entries
// k + 1 apart enclose a match.
#pragma once

#include <algorithm>
#include <limits>

#include "core/search/probes.hpp"
#include "kernels/kernels.hpp"
#include "kernels/simd/follower.hpp"

namespace klcf::KLCF_BUILD {

/// The queue of one lane. Rows count from the start of a run.
template <class Row>
class Ring {
 public:
  using Rows = xsimd::batch<Row, Arch>;
  static constexpr Position block = 256;

  explicit Ring(Position k) : depth_(std::size_t{k} + 1), slots_(2 * depth_ + 4 * block + 128) {}

  /// The row before the run stands in for all the mismatches before it.
  void reset() {
    head_ = std::fill_n(slots_.data(), depth_, -1);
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

  /// Ends the last match at the end of the run.
  void close(Position rows) { *head_++ = static_cast<Row>(rows); }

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
class RingSweep {
 public:
  /// Enough lanes that one's stores have landed by the time it reads them back.
  static constexpr Position lanes = 4;

  RingSweep(const Pair& pair, Findings& findings)
      : pair_(pair), follower_(pair, findings), rings_(lanes, Ring<Row>(pair.k)) {}

  void run(std::span<const Interval> probes, Interval diagonals) {
    const Position first = probes.front().start;
    const Position rows = probes.back().end - first;
    const Position shortest = std::ranges::min(probes, {}, &Interval::size).size();
    for (Position d = diagonals.start; d < diagonals.end; d += lanes) {
      const std::span rings = std::span(rings_).first(std::min(lanes, diagonals.end - d));
      for (Ring<Row>& ring : rings) ring.reset();
      for (Position row = 0; row < rows; row += Ring<Row>::block) {
        const Position count = std::min(Ring<Row>::block, rows - row);
        const Code* target = pair_.target.data() + wrap(std::size_t{d} + row);
        for (Ring<Row>& ring : rings) {
          ring.enqueue(pair_.query.data() + first + row, target++, row, count);
          if (row + count == rows) ring.close(rows);
        }
        for (std::size_t lane = 0; lane < rings.size(); ++lane) {
          rings[lane].dequeue(shortest, [&](Interval match) {
            follow(probes, {first + match.start, first + match.end}, d + lane);
          });
        }
      }
    }
  }

 private:
  [[nodiscard]] std::size_t wrap(std::size_t place) const {
    return place < pair_.target.size() ? place : place % pair_.target.size();
  }

  void follow(std::span<const Interval> probes, Interval match, std::size_t diagonal) {
    auto probe = std::ranges::lower_bound(probes, match.start, {}, &Interval::start);
    for (; probe != probes.end() && probe->end <= match.end; ++probe) {
      follower_.follow(*probe, wrap(diagonal + (probe->start - probes.front().start)));
    }
  }

  const Pair& pair_;
  Follower follower_;
  std::vector<Ring<Row>> rings_;
};

inline void sweep_ring_queues(const SweepTile& tile, Findings& findings) {
  constexpr Position max_rows = Position{1} << 30;  // They are numbered in 32-bit lanes.
  const Position span = 4096 + 8 * std::min(tile.pair.k, max_rows / 16);
  RingSweep<ShortRow> narrow(tile.pair, findings);  // Twice as many rows fit in a vector.
  RingSweep<std::int32_t> wide(tile.pair, findings);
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
