#pragma once

#include <span>

#include "core/base/sequence/interval_set.hpp"
#include "core/base/system/byte_source.hpp"
#include "klcf/mask.hpp"

namespace klcf {

/// The masked positions of a reference, counted as Record::offset is. It warns of regions that lie
/// outside the reference, and throws Error if all do.
IntervalSet masked_in(const Genome& reference, std::span<const MaskedRegion> regions,
                      const Warn& warn);

}  // namespace klcf
