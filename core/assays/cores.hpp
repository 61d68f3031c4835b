// The engines know only plain letters and one k. So a pattern is found by its core: a part of it
// in which each degenerate letter is either spelt out in all its ways, or paid for with one more
// mismatch. Every site matches one of the spellings, and each lead is checked against the pattern.
#pragma once

#include <optional>
#include <vector>

#include "core/assays/oriented_pattern.hpp"

namespace klcf {

struct Core {
  Interval span;
  Position k;
  Position
      widest;  ///< A letter with up to this many choices is spelt out, while few spellings result.
};

/// The core that is quickest to find, or none if it is quicker to try every place. `agree` is the
/// chance that two unrelated letters are equal.
std::optional<Core> choose_core(const OrientedPattern& pattern, Position k, double agree);

std::vector<std::vector<Code>> spellings_of(const OrientedPattern& pattern, const Core& core);

}  // namespace klcf
