#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/output/tree/bootstrap.hpp"
#include "core/storage/store/store.hpp"
#include "klcf/collection.hpp"
#include "parallel/dist/caveats.hpp"

namespace klcf {

/// The shard, counted from 1, that a pair of an ani run belongs to.
std::size_t shard_of(const Run& run, MemberPair pair);

/// With its sums by block a pair takes 10 kB, so few are held at once.
inline constexpr std::size_t most_pairs_by_block = 1 << 14;

/// The pairs of an ani run, or of a merge, on their way to the sink.
class Listing {
 public:
  /// Gives each pair its homology.
  using Source = std::function<std::vector<AlignedPair>(std::span<const MemberPair>, const Meter&)>;

  /// It asks the source for up to `band` pairs at once.
  Listing(const Run& run, const IdentitySink& sink, Source source, std::size_t band,
          const AniReplicates& replicates);

  /// Those of some pairs, in order, that pass the run's thresholds.
  void add(std::span<const MemberPair> pairs, const Meter& meter);
  /// The same for all the pairs of a shard, or with 0 of the run.
  void add_all(std::size_t shard, const Meter& meter);
  /// Warns of the pairs that were given out with undefined values.
  void finish(Reporter& reporter) const { caveats_.report(reporter); }

 private:
  const Run& run_;
  const IdentitySink& sink_;
  Source source_;
  std::size_t band_;
  Caveats caveats_{run_};
  std::vector<std::pair<AniDistance, Resampler>> resamplers_;
};

}  // namespace klcf
