#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include "core/exact/suffix/suffix_array.hpp"

namespace klcf {

/// Longest common extensions in constant time. The depth of the lowest common ancestor of two
/// leaves is the least lcp entry between them; the entries are cut into blocks, with a sparse table
/// over the blocks' minima.
class LceIndex {
 public:
  explicit LceIndex(SuffixArray suffixes);

  /// The suffix's number among the leaves: `no` in the paper.
  [[nodiscard]] Position rank(Position p) const { return leaves_[p].rank; }

  /// How many symbols the suffixes from two different positions have in common.
  [[nodiscard]] Position extension(Position a, Position b) const {
    // Which leaf comes first is random, so they are swapped without a branch.
    const Position swap = (a ^ b) & (0U - static_cast<Position>(leaves_[a].rank > leaves_[b].rank));
    const Leaf& left = leaves_[a ^ swap];
    const Leaf& right = leaves_[b ^ swap];
    const std::size_t first = left.rank / block + 1;
    const std::size_t last = right.rank / block;
    if (first >= last) [[unlikely]] {
      return first == last ? std::min(left.after, right.up_to) : scan(left.rank, right.rank);
    }
    const std::size_t level = std::bit_width(last - first) - 1;
    const Position* minima = &table_[level * blocks_];
    return std::min(std::min(left.after, right.up_to),
                    std::min(minima[first], minima[last - (std::size_t{1} << level)]));
  }

 private:
  static constexpr std::size_t block = 32;

  /// Kept by text position, so that a query reads one place for each of its ends.
  struct Leaf {
    Position rank;
    Position up_to;  ///< The least lcp entry of its block, up to and with its own.
    Position after;  ///< The least one after its own.
  };

  [[nodiscard]] Position scan(Position low, Position high) const;

  LargeVector<Position> lcp_;
  LargeVector<Leaf> leaves_;
  std::size_t blocks_;
  LargeVector<Position> table_;  // [level][b]: the minimum over 2^level blocks from b.
};

}  // namespace klcf
