#pragma once

#include <memory>
#include <optional>

#include "core/aligned/screen/sieve.hpp"
#include "core/storage/store/store.hpp"
#include "klcf/ani.hpp"
#include "parallel/aligned/ani/member_pair.hpp"
#include "parallel/base/call.hpp"
#include "parallel/dist/memory_plan.hpp"

namespace klcf {

/// One shard of an ani run, or a clustering: checked and planned, with its store open.
struct AniJob {
  /// The thresholds must have their defaults. Throws UsageError or Error if it cannot be done
  /// beside `held` bytes.
  AniJob(const Catalog& genomes, const Options& options, const AniOptions& wanted,
         std::size_t held = 0);

  [[nodiscard]] Position size_of(Member member) const { return run.roster.entries[member].size; }

  /// The letters that are not N, which is a genome's size to the screen.
  [[nodiscard]] Position bases_of(Member member) const { return catalog.bases(member); }
  [[nodiscard]] bool can_judge(Member member) const {
    return sieve && sieve->can_judge(bases_of(member));
  }
  /// Where there is a screen.
  [[nodiscard]] const Sieve& screen_rule() const {
    return sieve.value();
  }  // NOLINT(bugprone-unchecked-optional-access)

  /// Ends the progress report, and warns of genomes that are no assemblies.
  void finish();

  const Catalog& catalog;
  const AlignKernels& kernels;
  Thresholds thresholds;  ///< Without any, every pair is listed.
  std::optional<Sieve> sieve;
  Run run;
  bool by_block;
  AniMemoryPlan memory;
  Call call;
  std::unique_ptr<Store> store;
  ReadSets read_sets;
};

}  // namespace klcf
