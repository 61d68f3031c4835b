#pragma once

#include "parallel/ani/ani_job.hpp"

namespace klcf {

/// The members by falling priority. Throws UsageError if the scores do not fit the genomes.
std::vector<Member> by_priority(const Roster& roster,
                                std::span<const std::optional<double>> scores);

std::vector<Membership> find_clusters(AniJob& job, std::span<const Member> order, Linkage linkage);

}  // namespace klcf
