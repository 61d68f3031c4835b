// From the aligner's paths to the public blocks.
#pragma once

#include "core/align/homology.hpp"
#include "klcf/alignment.hpp"

namespace klcf {

/// `pair` is as it was aligned. If `swapped`, its query is the second genome.
GenomeAlignment spelt_out(PairAlignment alignment, const StrandPair& pair, bool swapped);

}  // namespace klcf
