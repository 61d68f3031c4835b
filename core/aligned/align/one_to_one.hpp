#pragma once

#include "core/aligned/align/alignment.hpp"

namespace klcf {

/// A part of the one-to-one alignment.
struct OneToOneBlock : Alignment {
  /// Whether its letters could pair in no other way.
  bool uniquely_aligned = false;
  /// Whether its first end and its last are ragged: neither at the end of both records, nor at a
  /// plain gap in a chain.
  std::array<bool, 2> ragged{true, true};
  /// Whether it would be uniquely aligned if only the query's repeats counted, or only the
  /// target's.
  std::array<bool, 2> unique_in{};
};

/// Gives each letter to the alignment that is the best one around it. No letter of either genome is
/// in two blocks. They come in the query's order.
std::vector<OneToOneBlock> select_blocks(std::vector<Alignment> alignments,
                                         const PreparedGenome& query, const PreparedGenome& target,
                                         const AlignKernels& kernels);

}  // namespace klcf
