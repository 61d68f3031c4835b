#pragma once

#include <memory>
#include <optional>

#include "core/screen/sieve.hpp"
#include "core/store/store.hpp"
#include "klcf/ani.hpp"
#include "parallel/ani/member_pair.hpp"
#include "parallel/collection/memory_plan.hpp"
#include "parallel/runtime/call.hpp"

namespace klcf {

/// One shard of an ani run, or a clustering: checked and planned, with its store open.
struct AniJob {
  /// The thresholds must have their defaults. Throws UsageError or Error if it cannot be done.
  AniJob(const Catalog& genomes, const Options& options, const AniOptions& wanted);

  [[nodiscard]] Position size_of(Member member) const { return run.roster.entries[member].size; }

  /// Ends the progress report, and warns of genomes that are no assemblies.
  void finish();

  const Catalog& catalog;
  const AlignKernels& kernels;
  Thresholds thresholds;  ///< Without any, every pair is listed.
  std::optional<Sieve> sieve;
  Run run;
  AniMemoryPlan memory;
  Call call;
  std::unique_ptr<Store> store;
  ReadSets read_sets;
};

}  // namespace klcf
