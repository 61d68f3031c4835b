#pragma once

#include "core/store/store.hpp"
#include "parallel/collection/memory_plan.hpp"
#include "parallel/collection/shards.hpp"
#include "parallel/runtime/call.hpp"

namespace klcf {

/// One shard of a run, checked and planned.
struct Job {
  /// Throws UsageError or Error if it cannot be done.
  Job(const Catalog& genomes, const Options& chosen, const DistanceOptions& wanted);

  /// The sum over its pairs of both genomes' weights.
  [[nodiscard]] double weight() const;

  const Catalog& catalog;
  const Options& options;
  Call call;
  Run run;
  MemoryPlan memory;
  std::vector<Region> regions;
  std::vector<double> weights;
};

/// With `pilot`, a few pairs are tried to see how related the genomes are.
Estimate estimate(Job& job, bool pilot);

/// Computes the pairs that the store, if there is one, lacks.
void compare_all(Job& job, Store* store, const DistanceSink& sink);

}  // namespace klcf
