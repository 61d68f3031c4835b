// lcf and ms on two genomes, as the public results.
#pragma once

#include "klcf/results.hpp"
#include "parallel/pair/estimate.hpp"
#include "parallel/runtime/call.hpp"

namespace klcf {

/// For a pair that has the machine to itself.
Comparison::Means means_for_one_pair(const Call& call);

/// Calls use(target, share) on the strands together or, if they have more than `most_letters`, on
/// one after the other.
void for_each_target(const Genome& genome, const Options& options, std::size_t most_letters,
                     const Call& call, const std::function<void(const SharedTarget&, double)>& use);

/// `target` is made from the second genome or, if `swapped`, from the first.
Match find_longest(const Genome& first, const Genome& second, const PreparedTarget& target,
                   bool swapped, Call& call);

/// It reports `share` of the call as done.
MatchingStatistics find_statistics(const Genome& query, const PreparedTarget& target,
                                   const StatisticsOptions& wanted, Call& call, double share = 1);

/// These two prepare the target as suits the task. Where its strands together have more than
/// `most_letters`, they search one after the other.
Match longest_of(const Genome& first, const Genome& second, const Options& options, Call& call,
                 std::size_t most_letters = max_genome_size);
MatchingStatistics statistics_of(const Genome& query, const Genome& target, const Options& options,
                                 const StatisticsOptions& wanted, Call& call,
                                 std::size_t most_letters = max_genome_size);

/// What those would cost.
Estimate estimate_pair(const Genome& first, const Genome& second, const Options& options,
                       const Workload& workload, Call& call);

}  // namespace klcf
