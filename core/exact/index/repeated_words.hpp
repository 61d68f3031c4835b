#pragma once

#include <atomic>

#include "core/exact/index/words.hpp"

namespace klcf {

/// A bit for each position of a target. Where it is clear, the length() letters from there occur
/// nowhere else in the target.
class RepeatedWords {
 public:
  /// So many more than the index's word that chance seldom repeats them.
  static Position length_for(const WordShape& shape) { return shape.length + 6; }

  /// With every bit clear. Kernels::repeated_words sets them.
  explicit RepeatedWords(const WordShape& shape)
      : length_(length_for(shape)), bits_(shape.size / 64 + 2, 0) {}

  [[nodiscard]] Position length() const { return length_; }
  /// Threads may call it at once.
  void mark(Position p) {
    std::atomic_ref(bits_[p / 64]).fetch_or(std::uint64_t{1} << p % 64, std::memory_order_relaxed);
  }
  /// The bits of the 64 positions from p.
  [[nodiscard]] std::uint64_t from(Position p) const {
    return bits_from(bits_[p / 64], bits_[p / 64 + 1], p % 64);
  }

 private:
  Position length_;
  LargeVector<std::uint64_t> bits_;
};

}  // namespace klcf
