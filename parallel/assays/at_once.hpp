#pragma once

#include <algorithm>

#include "parallel/exact/comparison.hpp"

namespace klcf {

/// How many of a collection's genomes to search at once. Small ones are tasks. A large one keeps
/// many threads busy by itself, and more of them would only take memory.
inline std::size_t targets_at_once(Position query_size, std::size_t largest, std::size_t count,
                                   unsigned threads, std::size_t memory) {
  constexpr std::size_t bytes_per_thread = 64 << 20;
  const std::size_t each = (Comparison::bytes_per_position * query_size) +
                           (2 * IndexLayout::entry_bytes + 4) * largest + 1;
  const std::size_t room = std::min(threads * bytes_per_thread, memory / 4);
  return std::max<std::size_t>(std::min<std::size_t>({room / each, threads, count}), 1);
}

}  // namespace klcf
