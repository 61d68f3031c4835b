#pragma once

#include <span>

#include "core/store/store.hpp"
#include "parallel/collection/block.hpp"

namespace klcf {

/// Fills in the tallies of some queries of a batch, which come in order, against the comparison's
/// target.
void score(const Batch& batch, const Comparison& comparison, const Measure& measure,
           std::span<DirectedTally> entries, const Meter& meter);

}  // namespace klcf
