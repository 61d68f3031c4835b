#pragma once

#include <span>

#include "core/exact/search/goal.hpp"

namespace klcf {

/// Intervals of at most `cap` letters, such that every window contains one. A match that contains
/// a window contains its probe, so an engine may look for the probes instead. Long windows overlap
/// widely and share few probes, which is how a good bound skips work.
Windows probes_for(std::span<const Interval> windows, Position cap);

/// Sorts any intervals into Windows, dropping those that contain another.
void keep_innermost(Windows& intervals);

/// The same for the probes of consecutive parts of a query, which are out of order only where two
/// parts meet.
Windows joined_probes(std::span<Windows> parts);

/// How many positions lie in at least one of the intervals.
std::size_t covered_rows(std::span<const Interval> windows);

/// How many of the first probes to scan in one go: they span at most `span` positions, or are just
/// one, and leave no gap above `gap` between them.
std::size_t leading_run(std::span<const Interval> probes, Position span, Position gap);

}  // namespace klcf
