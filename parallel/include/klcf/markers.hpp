// Stretches that all targets have and no other genome has, exactly. Part of <klcf/klcf.hpp>.
#pragma once

#include <vector>

#include "klcf/collection.hpp"
#include "klcf/patterns.hpp"

namespace klcf {

struct MarkerOptions {
  std::size_t length = 25;            ///< Of a window.
  std::size_t target_mismatches = 0;  ///< The most with which a target has a window.
  double min_targets = 1;             ///< The share of the targets that must have it.
  bool once = false;                  ///< The first target must have it in no other place.
  std::size_t min_length = 0;         ///< Of a region.
};

/// A marker is a window of the first target, without N, that the targets have and that no excluded
/// genome has with at most Options::mismatches. If there is none, a warning says why. With `once`,
/// the excluded collection may be empty.
std::vector<MarkerRegion> find_markers(const Collection& targets, const Collection& excluded,
                                       const Options& options, const MarkerOptions& wanted = {});

}  // namespace klcf
