#pragma once

#include <string>

#include "klcf/identity.hpp"

namespace klcf {

inline constexpr Thresholds pair_defaults{.min_ani = 80, .min_aligned = 0.15};
inline constexpr Thresholds cluster_defaults{.min_ani = 95, .min_aligned = 0.5};

/// Fills in the defaults that apply. Throws UsageError if a threshold is out of range.
Thresholds with_defaults(Thresholds thresholds, const Thresholds& defaults);

/// A pair without homology passes nothing.
bool passes(const Identity& identity, const Thresholds& thresholds);

/// As the options of a command line.
std::string describe(const Thresholds& thresholds);

}  // namespace klcf
