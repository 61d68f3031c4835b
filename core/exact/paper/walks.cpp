#include "core/exact/paper/walks.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include <fmt/format.h>

#include "klcf/error.hpp"

namespace klcf {
namespace {

/// Q of the paper's Figure 1: a ring buffer of mismatch positions.
class PositionQueue {
 public:
  explicit PositionQueue(std::size_t capacity)
      : slots_(std::bit_ceil(capacity)), mask_(slots_.size() - 1) {}

  [[nodiscard]] std::size_t size() const { return tail_ - head_; }
  void clear() { head_ = tail_; }
  void enqueue(Position p) { slots_[tail_++ & mask_] = p; }
  Position dequeue() { return slots_[head_++ & mask_]; }

 private:
  std::vector<Position> slots_;
  std::size_t mask_;
  std::size_t head_ = 0;
  std::size_t tail_ = 0;
};

// In each walk, the match from s has at most k mismatches before p. The paper dequeues before it
// enqueues, which fails on the empty queue of k = 0; here the order is the other way round.

void figure_1(RowTile& tile, const Segment& segment, PositionQueue& queue) {
  const Code* query = tile.pair().query.data();
  const Code* opposite = tile.pair().target.data() + segment.target;
  const Position k = tile.pair().k;
  const Position last_row = tile.rows().end - 1;
  queue.clear();
  Position s = segment.start;
  for (Position p = segment.start; p < segment.end; ++p, ++opposite) {
    if (query[p] == *opposite) continue;
    queue.enqueue(p);
    if (queue.size() > k) {
      tile.report(segment, s, p);
      s = queue.dequeue() + 1;
      if (s > last_row) return;
    }
  }
  tile.report(segment, s, segment.end);
}

void rescanning(RowTile& tile, const Segment& segment) {
  const Code* query = tile.pair().query.data();
  const Code* opposite = tile.pair().target.data() + segment.target;
  const auto mismatch = [&](Position p) { return query[p] != opposite[p - segment.start]; };
  const Position last_row = tile.rows().end - 1;
  Position spare = tile.pair().k;
  Position s = segment.start;
  for (Position p = segment.start; p < segment.end; ++p) {
    if (!mismatch(p)) continue;
    if (spare > 0) {
      --spare;
      continue;
    }
    tile.report(segment, s, p);
    while (!mismatch(s)) ++s;
    if (++s > last_row) return;
  }
  tile.report(segment, s, segment.end);
}

/// Figure 1 on one segment, a mismatch at a time.
class Jumper {
 public:
  explicit Jumper(Position k) : queue_(std::size_t{k} + 1) {}

  void begin(const Segment& segment, Position query_size) {
    segment_ = segment;
    s_ = p_ = segment.start;
    shift_ = query_size + segment.target - segment.start;
    queue_.clear();
  }

  /// Returns false when the segment is done.
  bool jump(RowTile& tile, const LceIndex& index) {
    const Position p = p_ < segment_.end ? p_ + index.extension(p_, p_ + shift_) : p_;
    if (p >= segment_.end) {
      tile.report(segment_, s_, segment_.end);
      return false;
    }
    queue_.enqueue(p);
    if (queue_.size() > tile.pair().k) {
      tile.report(segment_, s_, p);
      s_ = queue_.dequeue() + 1;
    }
    p_ = p + 1;
    return s_ < tile.rows().end;
  }

 private:
  PositionQueue queue_;
  Segment segment_{};
  Position shift_ = 0;  // From a query position to the opposite one in the index.
  Position s_ = 0;
  Position p_ = 0;
};

}  // namespace

void walk_scalar(RowTile& tile, Interval diagonals) {
  PositionQueue queue(std::size_t{tile.pair().k} + 1);
  RowTile::Segments segments(tile, diagonals);
  while (const auto segment = segments.next()) figure_1(tile, *segment, queue);
}

void walk_constant_space(RowTile& tile, Interval diagonals) {
  RowTile::Segments segments(tile, diagonals);
  while (const auto segment = segments.next()) rescanning(tile, *segment);
}

void walk_lce(RowTile& tile, Interval diagonals, const LceIndex& index) {
  // A jump waits on the one before it, so several segments take turns to hide the wait.
  constexpr std::size_t turns = 8;
  RowTile::Segments segments(tile, diagonals);
  const auto begin_next = [&](Jumper& jumper) {
    const auto segment = segments.next();
    if (segment) jumper.begin(*segment, tile.pair().query.size());
    return segment.has_value();
  };
  std::vector<Jumper> jumpers(turns, Jumper(tile.pair().k));
  std::size_t busy = 0;
  while (busy < turns && begin_next(jumpers[busy])) ++busy;
  while (busy > 0) {
    for (std::size_t i = 0; i < busy; ++i) {
      if (!jumpers[i].jump(tile, index) && !begin_next(jumpers[i])) {
        std::swap(jumpers[i], jumpers[--busy]);
      }
    }
  }
}

LceIndex lce_index_of(const Pair& pair) {
  const std::size_t size = std::size_t{pair.query.size()} + pair.target.size();
  if (size > max_suffix_array_size) {
    throw Error(fmt::format("the lce engine takes at most {} letters in all; pass --engine auto",
                            max_suffix_array_size));
  }
  Symbols symbols(size);
  std::ranges::copy(pair.target.codes(),
                    std::ranges::copy(pair.query.codes(), symbols.begin()).out);
  return LceIndex(sort_suffixes(symbols));
}

}  // namespace klcf
