// What ani and cluster would cost.
#include <cmath>
#include <deque>

#include "core/base/system/hash.hpp"
#include "core/base/system/stopwatch.hpp"
#include "parallel/aligned/ani/ani_calls.hpp"
#include "parallel/aligned/ani/clustering.hpp"

namespace klcf {
namespace {

constexpr std::size_t timed_pairs = 8;

AniOptions without_store(AniOptions wanted) {
  wanted.store.clear();
  return wanted;
}

/// How long `count` pairs would take, from the time of a few.
double seconds_for(AniJob& job, double count, std::span<const MemberPair> few) {
  double preparing = 0;
  double aligning = 0;
  for (const MemberPair pair : few) {
    std::deque<PreparedGenome> both;
    preparing += seconds_of([&] {
      for (const Member member : {pair.first, pair.second}) {
        both.emplace_back(job.catalog.load_strands(member), job.kernels);
      }
    });
    aligning += seconds_of(
        [&] { align_pair(both[0], both[1], job.run.settings.method.scoring, job.kernels); });
    job.call.reporter.advance(0);
  }
  const double genomes = std::min<double>(job.run.roster.size(), 2 * count);
  const double threads = std::min(job.call.workers.count(), Workers::available());
  return (preparing / 2 * genomes + aligning * count) * ratio(1, few.size()) / threads;
}

std::vector<MemberPair> drawn_pairs(const Run& run) {
  const RunPairs pairs(run);
  std::vector<MemberPair> few;
  while (few.size() < std::min(timed_pairs, run.roster.pair_count())) {
    few.push_back(pairs.set().drawn(few.size()));
  }
  return few;
}

/// The pairs that a clustering would align. They grow with a power of the genomes, from the first
/// for one species to the second for an outbreak, and two samples tell which.
double pairs_of_clustering(AniJob& job, const ClusterOrder& order, Linkage linkage) {
  const std::size_t count = order.members.size();
  const auto aligned_in = [&](std::size_t size) {
    ClusterOrder sample;
    for (std::size_t i = 0; i < size; ++i) {
      sample.members.push_back(order.members[i * count / size]);
    }
    return static_cast<double>(find_clusters(job, sample, linkage).aligned);
  };
  const double affordable = std::sqrt(4e10 / static_cast<double>(job.memory.genome_bytes));
  const std::size_t size =
      std::min(count, static_cast<std::size_t>(std::clamp(affordable, 8.0, 400.0)));
  const double aligned = aligned_in(size);
  if (size == count) return aligned;
  const double power = std::clamp(std::log2((aligned + 1) / (aligned_in(size / 2) + 1)), 1.0, 2.0);
  return aligned * std::pow(ratio(count, size), power);
}

}  // namespace

Estimate estimate_identities(const Collection& collection, const Options& options,
                             const AniOptions& wanted) {
  AniJob job(collection.catalog(), options, without_store(settled(wanted)));
  if (!job.sieve) {
    return {
        seconds_for(job, ratio(job.run.roster.pair_count(), job.run.shards), drawn_pairs(job.run)),
        job.memory.peak_bytes};
  }
  std::size_t count = 0;
  std::vector<MemberPair> few;
  const auto sample = [&](std::span<const MemberPair> some, const Meter&) {
    for (const MemberPair pair : some) {
      const std::size_t slot = scramble(count) % (count + 1);
      if (count++ < timed_pairs) {
        few.push_back(pair);
      } else if (slot < timed_pairs) {
        few[slot] = pair;
      }
    }
  };
  const RunPairs pairs(job.run);
  const double screening = seconds_of([&] {
    Screen(job, job.memory.block_bytes)
        .for_each_candidate(pairs.set(), pairs.in_shard(wanted.shard.index),
                            Meter(job.call.reporter, 0), sample);
  });
  return {screening + seconds_for(job, static_cast<double>(count), few), job.memory.peak_bytes};
}

Estimate estimate_clusters(const Collection& collection, const Options& options,
                           const ClusterOptions& wanted) {
  const ClusterOrder order = order_for(collection.catalog(), wanted);
  Options quiet = options;
  quiet.observer = {.cancelled = options.observer.cancelled};
  AniJob job(collection.catalog(), quiet, without_store(settled(wanted)));
  // Each genome is also read and sketched, which costs about as much as an alignment.
  const double pairs =
      pairs_of_clustering(job, order, wanted.linkage) + static_cast<double>(order.members.size());
  return {seconds_for(job, pairs, drawn_pairs(job.run)), job.memory.peak_bytes};
}

}  // namespace klcf
