// The public functions that align genomes.
#include <algorithm>
#include <chrono>
#include <deque>

#include <fmt/format.h>

#include "core/align/thresholds.hpp"
#include "core/system/hash.hpp"
#include "core/system/stopwatch.hpp"
#include "klcf/error.hpp"
#include "parallel/ani/aligner.hpp"
#include "parallel/ani/clustering.hpp"
#include "parallel/ani/listing.hpp"
#include "parallel/ani/screen.hpp"
#include "parallel/collection/scan.hpp"

namespace klcf {
namespace {

AniOptions settled(AniOptions wanted) {
  wanted.thresholds = with_defaults(wanted.thresholds, pair_defaults);
  return wanted;
}

AniOptions settled(const ClusterOptions& wanted) {
  return {with_defaults(wanted.thresholds, cluster_defaults),
          false,
          wanted.memory,
          wanted.store,
          {},
          wanted.scoring};
}

std::shared_ptr<const Catalog> scan_for(const AniOptions& wanted, const CollectionFiles& files,
                                        const Options& options) {
  return std::make_shared<const Catalog>(
      scan(files, options,
           {wanted.all ? std::nullopt : Sieve::of(wanted.thresholds), wanted.store, true}));
}

std::vector<MemberPair> screen_shard(AniJob& job, std::size_t shard, const Meter& meter) {
  const Roster& roster = job.run.roster;
  const bool among = roster.queries == 0;
  return candidates(
      job, members_of(roster.rows()), among, members_of(among ? Interval{0, 0} : roster.columns()),
      [&](MemberPair pair) { return shard_of(job.run, pair) == shard; }, meter);
}

/// How long `count` pairs would take, from the time of a few. They are among `pairs`, if given.
double seconds_for(AniJob& job, std::size_t count, std::span<const MemberPair> pairs) {
  const Roster& roster = job.run.roster;
  const std::size_t tries = std::min<std::size_t>(count, 8);
  double preparing = 0;
  double aligning = 0;
  for (std::uint64_t draw = 1; draw <= tries; ++draw) {
    const auto row =
        static_cast<Member>(scramble(draw) % std::min(roster.rows().end, roster.size() - 1));
    const Member first = std::max(row + 1, roster.queries);
    const MemberPair pair =
        pairs.empty()
            ? MemberPair{row,
                         static_cast<Member>(first + scramble(~draw) % (roster.size() - first))}
            : pairs[scramble(draw) % pairs.size()];
    std::deque<PreparedGenome> both;
    preparing += seconds_of([&] {
      for (const Member member : {pair.first, pair.second}) {
        both.emplace_back(job.catalog.load_packed(member), job.kernels);
      }
    });
    aligning += seconds_of(
        [&] { align_pair(both[0], both[1], job.run.settings.method.scoring, job.kernels); });
    job.call.reporter.advance(0);
  }
  const double genomes = static_cast<double>(std::min<std::size_t>(roster.size(), 2 * count));
  const double threads = std::min(job.call.workers.count(), Workers::available());
  return (preparing / 2 * genomes + aligning * static_cast<double>(count)) * ratio(1, tries) /
         threads;
}

}  // namespace

Collection::Collection(const CollectionFiles& files, const Options& options,
                       const AniOptions& wanted)
    : catalog_(scan_for(settled(wanted), files, options)) {}

Collection::Collection(const CollectionFiles& files, const Options& options,
                       const ClusterOptions& wanted)
    : catalog_(scan_for(settled(wanted), files, options)) {}

void for_each_identity(const Collection& collection, const IdentitySink& sink,
                       const Options& options, const AniOptions& wanted) {
  AniJob job(collection.catalog(), options, settled(wanted));
  const Meter meter(job.call.reporter);
  Aligner aligner(job);
  Listing listing(job.run, sink, std::bind_front(&Aligner::align, &aligner), job.memory.band_pairs);
  const std::size_t shard = wanted.shard.index;
  const auto watch_pace = [&] {
    job.call.reporter.forecast_by_pace(
        fmt::format("higher thresholds, klcf cluster, or --shard over several machines{}",
                    job.store ? "" : "; --store would let it resume"));
  };
  if (job.sieve) {
    const std::vector<MemberPair> pairs = screen_shard(job, shard, meter.part(0.2));
    watch_pace();
    listing.add(pairs, meter.part(0.8));
    if (job.store) job.store->mark_finished(shard, pairs);
  } else {
    watch_pace();
    listing.add_all(shard, meter);
    if (job.store) job.store->mark_finished(shard);
  }
  job.finish();
  listing.finish(job.call.reporter);
  aligner.explain();
}

Identity identity(const Genome& first, const Genome& second, const Options& options) {
  return identity(first, second, options, Scoring::automatic);
}

GenomeAlignment align(const Genome& first, const Genome& second, const Options& options,
                      Scoring scoring) {
  const Collection pair(std::vector{first, second});
  AniJob job(pair.catalog(), options, {.all = true, .scoring = scoring});
  std::array<std::unique_ptr<PreparedGenome>, 2> both;
  job.call.workers.for_each(both.size(), [&](std::size_t i) {
    both.at(i) = std::make_unique<PreparedGenome>((i == 0 ? first : second).text(), job.kernels);
    job.read_sets.look_at(i, *both.at(i));
    Meter(job.call.reporter).one_of(3).done();
  });
  const auto& entries = job.run.roster.entries;
  GenomeAlignment alignment =
      alignment_of({*both[0], entries[0]}, {*both[1], entries[1]}, scoring, job.kernels);
  job.finish();
  return alignment;
}

Identity identity(const Genome& first, const Genome& second, const Options& options,
                  Scoring scoring) {
  Identity result;
  for_each_identity(Collection(std::vector{first, second}),
                    [&](std::size_t, std::size_t, const Identity& found) { result = found; },
                    options, {.all = true, .scoring = scoring});
  return result;
}

std::vector<Membership> cluster(const Collection& collection, const Options& options,
                                const ClusterOptions& wanted) {
  if (collection.query_count() > 0) {
    throw UsageError("a collection with queries cannot be clustered");
  }
  const std::vector<Member> order = by_priority(collection.catalog().roster(), wanted.priorities);
  AniJob job(collection.catalog(), options, settled(wanted));
  job.call.reporter.forecast_by_pace("higher thresholds, --linkage greedy or more --threads");
  std::vector<Membership> groups = find_clusters(job, order, wanted.linkage);
  job.finish();
  return groups;
}

Estimate estimate_identities(const Collection& collection, const Options& options,
                             const AniOptions& wanted) {
  AniOptions dry = settled(wanted);
  dry.store.clear();
  AniJob job(collection.catalog(), options, dry);
  std::vector<MemberPair> pairs;
  const double screening = seconds_of([&] {
    if (job.sieve) pairs = screen_shard(job, dry.shard.index, Meter(job.call.reporter, 0));
  });
  const std::size_t count = job.sieve ? pairs.size() : job.run.roster.pair_count() / job.run.shards;
  return {screening + seconds_for(job, count, pairs), job.memory.peak_bytes};
}

// Most genomes meet one representative, or two.
Estimate estimate_clusters(const Collection& collection, const Options& options,
                           const ClusterOptions& wanted) {
  AniOptions dry = settled(wanted);
  dry.store.clear();
  AniJob job(collection.catalog(), options, dry);
  const Roster& roster = job.run.roster;
  return {2 * seconds_for(job, std::min<std::size_t>(roster.size(), roster.pair_count()), {}),
          job.memory.peak_bytes};
}

}  // namespace klcf
