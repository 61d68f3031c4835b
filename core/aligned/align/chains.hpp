#pragma once

#include "core/aligned/align/alignment.hpp"

namespace klcf {

/// Joins the alignments that go on from each other across one gap, and polishes them again, which
/// finds the best place for that gap. They are then cut again at the gaps that are too long for
/// their scores, and no longer overlap there.
std::vector<Alignment> chained(const LocalAlignments& found, const StrandPair& pair,
                               const AlignKernels& kernels);

}  // namespace klcf
