// lcf and ms against a prepared target, as the public results.
#pragma once

#include "klcf/results.hpp"
#include "parallel/pair/comparison.hpp"
#include "parallel/runtime/call.hpp"

namespace klcf {

/// For a pair that has the machine to itself.
Comparison::Means means_for_one_pair(const Call& call);

/// `target` is made from the second genome or, if `swapped`, from the first.
Match find_longest(const Genome& first, const Genome& second, const PreparedTarget& target,
                   bool swapped, Call& call);

MatchingStatistics find_statistics(const Genome& query, const PreparedTarget& target,
                                   const StatisticsOptions& wanted, Call& call);

}  // namespace klcf
