#pragma once

#include "core/dist/tally.hpp"
#include "parallel/base/call.hpp"
#include "parallel/dist/memory_plan.hpp"
#include "parallel/dist/shards.hpp"

namespace klcf {

/// One shard of a run, checked and planned.
struct Job {
  /// Throws UsageError or Error if it cannot be done.
  Job(const Catalog& genomes, const Options& chosen, const DistanceOptions& wanted);

  /// Of all its pairs, in the unit of `costs`.
  [[nodiscard]] double cost() const;

  const Catalog& catalog;
  const Options& options;
  Run run;
  Tallying tallying;
  MemoryPlan memory;
  Call call;
  PairCosts costs;
  std::vector<Region> regions;
};

/// A few pairs are tried, to see how related the genomes are.
Estimate estimate(Job& job);

}  // namespace klcf
