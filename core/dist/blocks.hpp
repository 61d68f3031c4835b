// The blocks of a genome, which a bootstrap draws. Stores hold sums by these, so they must not
// change.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/system/interval.hpp"

namespace klcf {

class Blocks {
 public:
  static constexpr Position most = 100;
  static constexpr Position shortest = 20;

  explicit Blocks(Interval genome)
      : genome_(genome), count_(std::clamp<Position>(genome.size() / shortest, 1, most)) {}

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] Interval operator[](std::size_t block) const { return genome_.part(block, count_); }
  [[nodiscard]] std::size_t index_of(Position p) const {
    return ((std::uint64_t{p - genome_.start} + 1) * count_ - 1) / genome_.size();
  }

  /// Calls visit(block, part) on the parts of some of the genome's positions.
  template <class Visit>
  void for_each_part(Interval positions, Visit visit) const {
    while (positions.start < positions.end) {
      const std::size_t block = index_of(positions.start);
      const Interval part = overlap(positions, (*this)[block]);
      visit(block, part);
      positions.start = part.end;
    }
  }

 private:
  Interval genome_;
  std::size_t count_;
};

/// Some series of sums, each with one for every block of a genome. Empty if none were kept.
class BlockSums {
 public:
  BlockSums() = default;
  BlockSums(const Blocks& blocks, std::size_t series)
      : BlockSums(blocks.count(), std::vector<std::uint64_t>(blocks.count() * series)) {}
  BlockSums(std::size_t blocks, std::vector<std::uint64_t> sums)
      : blocks_(blocks), sums_(std::move(sums)) {}

  [[nodiscard]] bool empty() const { return sums_.empty(); }
  [[nodiscard]] std::size_t blocks() const { return blocks_; }
  [[nodiscard]] std::span<const std::uint64_t> all() const { return sums_; }
  [[nodiscard]] std::span<const std::uint64_t> series(std::size_t which) const {
    return all().subspan(which * blocks_, blocks_);
  }
  std::uint64_t& at(std::size_t which, std::size_t block) {
    return sums_.at(which * blocks_ + block);
  }

  friend bool operator==(const BlockSums&, const BlockSums&) = default;

 private:
  std::size_t blocks_ = 0;
  std::vector<std::uint64_t> sums_;
};

}  // namespace klcf
