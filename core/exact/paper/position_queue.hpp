#pragma once

#include <bit>
#include <cstddef>
#include <vector>

#include "klcf/genome.hpp"

namespace klcf {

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

}  // namespace klcf
