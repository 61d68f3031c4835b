// The substitution rate of a query against a target. docs/metrics.md explains the method.
#pragma once

#include <span>

#include "core/base/sequence/target.hpp"
#include "core/dist/tally.hpp"
#include "core/exact/search/goal.hpp"

namespace klcf {

/// The length from which a match is an anchor: one unrelated pair in 10,000 would have any.
Position anchor_length(const Pair& pair, const Target& target);

/// `anchors` are the matches of at least anchor_length() that win a query position, by start.
Tally count_substitutions(const Pair& pair, const Target& target, std::span<const Hit> anchors,
                          bool by_block = false);

}  // namespace klcf
