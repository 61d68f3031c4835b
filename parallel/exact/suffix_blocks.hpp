#pragma once

#include "klcf/results.hpp"
#include "parallel/base/call.hpp"

namespace klcf {

/// The suffix-tree engine: lcf with one mismatch, less the mismatch count. With m the size of the
/// shorter input, the longer is cut into blocks of 2m that overlap by m, so every match lies whole
/// in one of them. Each block and strand is a task in O(m) memory.
Match longest_by_suffix_trees(const Genome& first, const Genome& second, Strands strands,
                              Call& call);

/// The expected cost of that.
Estimate estimate_suffix_trees(const Genome& first, const Genome& second, Strands strands,
                               unsigned threads);

}  // namespace klcf
