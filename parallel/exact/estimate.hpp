#pragma once

#include "parallel/exact/comparison.hpp"

namespace klcf {

/// What a comparison is asked for.
struct Workload {
  bool longest_only = false;  ///< lcf rather than ms.
  std::size_t shortest = 0;
  std::size_t samples = 0;       ///< 0: every position.
  Ways ways = Ways::query_only;  ///< With both, the cost is this direction's half.
};

struct ComparisonCost {
  double preparation = 0;  ///< Seconds on one core, for this query's share of the target.
  double search = 0;
  std::size_t target_bytes = 0;
};

/// Related genomes cost far less than unrelated ones. With `pilot`, the bound is seeded on a few
/// stretches of the query to see which these are; without, they are taken to be unrelated.
ComparisonCost cost_of(const PreparedQuery& query, const PreparedTarget& target,
                       const Workload& workload, bool pilot, Call& call);

}  // namespace klcf
