#pragma once

#include <vector>

#include "parallel/aligned/ani/ani_job.hpp"

namespace klcf {

/// The genomes that take part in a clustering, by falling priority.
struct ClusterOrder {
  std::vector<Member> members;
  std::size_t kept = 0;  ///< This many come first, and are representatives in any case.
};

/// Throws UsageError if the options do not fit the genomes.
ClusterOrder order_for(const Catalog& catalog, const ClusterOptions& wanted);

struct Clusters {
  std::vector<Membership> groups;  ///< By member.
  std::size_t aligned;             ///< How many pairs it took.
};

Clusters find_clusters(AniJob& job, const ClusterOrder& order, Linkage linkage);

}  // namespace klcf
