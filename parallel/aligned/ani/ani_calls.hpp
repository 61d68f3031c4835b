// What the calls that align share with their estimates.
#pragma once

#include "core/aligned/align/thresholds.hpp"
#include "parallel/aligned/ani/listing.hpp"
#include "parallel/aligned/ani/screen.hpp"

namespace klcf {

/// With the thresholds' defaults.
inline AniOptions settled(AniOptions wanted) {
  wanted.thresholds = with_defaults(wanted.thresholds, pair_defaults);
  return wanted;
}

inline AniOptions settled(const ClusterOptions& wanted) {
  return {.thresholds = with_defaults(wanted.thresholds, cluster_defaults),
          .memory = wanted.memory,
          .store = wanted.store,
          .scoring = wanted.scoring};
}

/// All the pairs of a run.
class RunPairs {
 public:
  explicit RunPairs(const Run& run)
      : run_(run),
        rows_(members_of(run.roster.rows())),
        others_(members_of({run.roster.rows().end, run.roster.size()})) {}

  [[nodiscard]] PairSet set() const { return {rows_, run_.roster.queries == 0, others_}; }
  [[nodiscard]] Screen::Filter in_shard(std::size_t shard) const {
    return [this, shard](MemberPair pair) { return shard_of(run_, pair) == shard; };
  }

 private:
  const Run& run_;
  std::vector<Member> rows_;
  std::vector<Member> others_;
};

}  // namespace klcf
