// From a pair's sums by block to its distance in each replicate.
#pragma once

#include "core/aligned/align/homology.hpp"
#include "core/dist/tally.hpp"
#include "core/storage/store/run.hpp"
#include "klcf/replicates.hpp"

namespace klcf {

/// How often each replicate draws each block of one genome.
class Draws {
 public:
  Draws(const Roster::Entry& genome, std::size_t replicates);

  /// A series' sum in each replicate, added to `totals`.
  [[nodiscard]] std::vector<double> weigh(std::span<const std::uint64_t> series,
                                          std::vector<double> totals = {}) const;

 private:
  std::size_t replicates_;
  std::vector<std::uint8_t> times_;  // By block, and then by replicate.
};

/// Fills the replicates of a run, a pair at a time.
class Resampler {
 public:
  /// Throws UsageError unless the run has every pair.
  Resampler(const Run& run, Replicates& replicates);

  void add(MemberPair pair, const Direction& first, const Direction& second);
  void add(MemberPair pair, const PairBlocks& blocks, AniDistance kind);

 private:
  Measure measure_;
  Replicates& replicates_;
  std::vector<Draws> draws_;
};

}  // namespace klcf
