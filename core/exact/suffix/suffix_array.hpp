#pragma once

#include <cstdint>
#include <span>

#include "core/base/system/large_vector.hpp"
#include "klcf/genome.hpp"

namespace klcf {

/// Wider than a byte, so that separators fit beside all 256 letters.
using Symbol = std::uint16_t;
using Symbols = LargeVector<Symbol>;

/// libdivsufsort counts bytes in 31 bits, and a symbol may take two.
inline constexpr std::size_t max_suffix_array_size = (std::size_t{1} << 30) - 1;

/// A suffix tree in array form: its leaves from left to right, and the string depth of the lowest
/// common ancestor of each with the one before.
struct SuffixArray {
  LargeVector<Position> order;
  LargeVector<Position> lcp;  ///< lcp[0] is 0.
};

SuffixArray sort_suffixes(std::span<const Symbol> text);

}  // namespace klcf
