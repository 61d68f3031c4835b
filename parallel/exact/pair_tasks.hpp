// lcf and ms on two genomes, as the public results.
#pragma once

#include "klcf/results.hpp"
#include "parallel/base/call.hpp"
#include "parallel/exact/estimate.hpp"

namespace klcf {

/// For a pair that has the machine to itself.
Comparison::Means means_for_one_pair(const Call& call);

/// Calls use(target, share) on the strands together or, if they have more than `most_letters`, on
/// one after the other.
void for_each_target(const Text& genome, const Options& options, std::size_t most_letters,
                     const Call& call, const std::function<void(const SharedTarget&, double)>& use,
                     Against against = Against::other);

/// For one query, whose windows have at least `shortest` letters.
PreparedTarget prepare_once(const SharedTarget& target, const Options& options,
                            std::size_t shortest);
/// For about this many windows, all of one length. The fewer they are, the sparser its index.
PreparedTarget prepare_for_windows(const SharedTarget& target, const Options& options,
                                   Position length, std::size_t windows);

/// `target` is made from the second genome or, if `swapped`, from the first.
Match find_longest(const Genome& first, const Genome& second, const PreparedTarget& target,
                   bool swapped, Call& call);

/// It reports `share` of the call as done. With `carried`, it looks only for matches that beat
/// those, and adds them; its result holds only where it does beat them.
MatchingStatistics find_statistics(const Genome& query, const PreparedTarget& target,
                                   const StatisticsOptions& wanted, Call& call, double share = 1,
                                   Staircase* carried = nullptr);

/// Takes the longer matches of `more`, and calls took(j) on each. `all` wins ties.
void keep_longer(MatchingStatistics& all, const MatchingStatistics& more,
                 const std::invocable<std::size_t> auto& took) {
  for (std::size_t j = 0; j < all.size(); ++j) {
    if (more[j] <= all[j]) continue;
    all.lengths[j] = more[j];
    if (!all.witnesses.empty()) all.witnesses[j] = more.witnesses[j];
    took(j);
  }
}

/// These two prepare the target as suits the task. Where its strands together have more than
/// `most_letters`, they search one after the other.
Match longest_of(const Genome& first, const Genome& second, const Options& options, Call& call,
                 std::size_t most_letters = max_genome_size, Against against = Against::other);
MatchingStatistics statistics_of(const Genome& query, const Genome& target, const Options& options,
                                 const StatisticsOptions& wanted, Call& call,
                                 std::size_t most_letters = max_genome_size,
                                 Against against = Against::other);

/// The size of the result. The check throws Error if that is beyond the machine.
std::size_t statistics_bytes(const Genome& query, const StatisticsOptions& wanted);
void check_room_for_statistics(const Genome& query, const StatisticsOptions& wanted);

/// What those would cost.
Estimate estimate_pair(const Genome& first, const Genome& second, const Options& options,
                       const Workload& workload, Call& call, Against against = Against::other);

}  // namespace klcf
