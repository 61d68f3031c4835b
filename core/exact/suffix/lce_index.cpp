#include "core/exact/suffix/lce_index.hpp"

#include <algorithm>
#include <limits>

#include "core/base/system/interval.hpp"

namespace klcf {

LceIndex::LceIndex(SuffixArray suffixes)
    : lcp_(std::move(suffixes.lcp)),
      leaves_(lcp_.size()),
      blocks_(divide_up(lcp_.size(), block)),
      table_(blocks_ * std::bit_width(blocks_)) {
  for (std::size_t b = 0; b < blocks_; ++b) {
    const std::size_t first = b * block;
    const std::size_t last = std::min(first + block, lcp_.size());
    Position least = std::numeric_limits<Position>::max();
    for (std::size_t r = last; r-- > first;) {
      leaves_[suffixes.order[r]] = {static_cast<Position>(r), 0, least};
      least = std::min(least, lcp_[r]);
    }
    table_[b] = least;
    least = std::numeric_limits<Position>::max();
    for (std::size_t r = first; r < last; ++r) {
      least = std::min(least, lcp_[r]);
      leaves_[suffixes.order[r]].up_to = least;
    }
  }
  for (std::size_t half = 1, row = 0; 2 * half <= blocks_; half *= 2, row += blocks_) {
    for (std::size_t b = 0; b + 2 * half <= blocks_; ++b) {
      table_[row + blocks_ + b] = std::min(table_[row + b], table_[row + b + half]);
    }
  }
}

Position LceIndex::scan(Position low, Position high) const {
  return std::ranges::min(std::span(lcp_).subspan(low + 1, high - low));
}

}  // namespace klcf
