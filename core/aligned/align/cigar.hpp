// From the aligner's paths to the public blocks.
#pragma once

#include "core/aligned/align/homology.hpp"
#include "klcf/alignment.hpp"

namespace klcf {

/// A pair as it was aligned.
struct OrientedAlignment {
  PairAlignment alignment;
  StrandPair strands;
  bool is_swapped;  ///< Whether the aligner's query is the second genome.
};

GenomeAlignment spelt_out(OrientedAlignment&& aligned);

/// A block that is not uniquely aligned only because the first genome has its letters more than
/// once.
struct DuplicatedBlock {
  AlignedBlock block;
  std::vector<AlignedBlock> copies;  ///< Every alignment with those letters of the second genome.
};

std::vector<DuplicatedBlock> duplicated_blocks(const OrientedAlignment& aligned);

}  // namespace klcf
