// The public functions that align genomes.
#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "klcf/error.hpp"
#include "parallel/aligned/ani/aligner.hpp"
#include "parallel/aligned/ani/ani_calls.hpp"
#include "parallel/aligned/ani/clustering.hpp"
#include "parallel/input/make_catalog.hpp"

namespace klcf {
namespace {

std::shared_ptr<const Catalog> catalog_for(const AniOptions& wanted, const CollectionFiles& files,
                                           const Options& options, bool keeps_files) {
  return std::make_shared<const Catalog>(make_catalog(
      files, options,
      {wanted.all ? std::nullopt : Sieve::of(wanted.thresholds), wanted.store, true, keeps_files}));
}

/// Passes on each query's best pairs, once it has them all.
class BestHits {
 public:
  BestHits(std::size_t top, const IdentitySink& sink) : top_(top), sink_(sink) {}

  void add(std::size_t query, std::size_t other, const Identity& identity) {
    finish_before(query);
    if (!std::isnan(identity.ani)) hits_.push_back({other, identity});
  }

  void finish_before(std::size_t query) {
    for (; next_ < query; ++next_) {
      std::ranges::stable_sort(hits_, std::greater(),
                               [](const Membership& hit) { return hit.identity.ani; });
      hits_.resize(std::clamp<std::size_t>(hits_.size(), 1, top_), {no_genome, no_identity});
      for (const auto& [other, identity] : std::exchange(hits_, {})) sink_(next_, other, identity);
    }
  }

 private:
  std::size_t top_;
  const IdentitySink& sink_;
  std::size_t next_ = 0;
  std::vector<Membership> hits_;
};

void list_pairs(AniJob& job, std::size_t shard, const IdentitySink& sink,
                const AniReplicates& replicates = {}) {
  const Meter meter(job.call.reporter);
  Aligner aligner(job);
  const auto watch_pace = [&] {
    job.call.reporter.forecast_by_pace(
        fmt::format("higher thresholds, klcf cluster, or --shard over several machines{}",
                    job.store ? "" : "; --store would let it resume"));
  };
  if (!job.sieve) {
    Listing listing(job.run, sink, std::bind_front(&Aligner::align, &aligner),
                    job.memory.band_pairs, replicates);
    watch_pace();
    listing.add_all(shard, meter);
    if (job.store) job.store->mark_finished(shard);
    job.finish();
    listing.finish(job.call.reporter);
    return aligner.explain();
  }

  const auto listed = job.store ? std::make_unique<SpillFile>() : nullptr;
  bool has_begun = false;
  const RunPairs pairs(job.run);
  aligner.screen().for_each_candidate(
      pairs.set(), pairs.in_shard(shard), meter, [&](auto some, const Meter& share) {
        if (!std::exchange(has_begun, true)) watch_pace();
        std::vector<MemberPair> passed;
        for (const auto& [pair, homology, blocks] : aligner.passing(some, share)) {
          sink(pair.first, pair.second, identity_of(homology.value()));
          if (listed) passed.push_back(pair);
        }
        if (listed) {
          listed->append(
              {reinterpret_cast<const Code*>(passed.data()), passed.size() * sizeof(MemberPair)});
        }
      });
  if (job.store) job.store->mark_finished(shard, listed.get());
  job.finish();
  aligner.explain();
}

}  // namespace

Collection::Collection(const CollectionFiles& files, const Options& options,
                       const AniOptions& wanted)
    : catalog_(catalog_for(settled(wanted), files, options, false)) {}

Collection::Collection(const CollectionFiles& files, const Options& options,
                       const ClusterOptions& wanted)
    : catalog_(catalog_for(settled(wanted), files, options, true)) {}

void for_each_identity(const Collection& collection, const IdentitySink& sink,
                       const Options& options, const AniOptions& wanted) {
  AniJob job(collection.catalog(), options, settled(wanted));
  if (wanted.top == 0) return list_pairs(job, wanted.shard.index, sink, wanted.replicates);
  BestHits best(wanted.top, sink);
  list_pairs(job, 1, std::bind_front(&BestHits::add, &best));
  best.finish_before(collection.query_count());
}

DistanceMatrix aligned_matrix(const Collection& collection, const Options& options,
                              const AniOptions& wanted, AniDistance kind) {
  if (collection.query_count() > 0 || wanted.shard.count > 1) {
    throw UsageError("a matrix needs every pair, so it excludes queries and shards");
  }
  AniOptions all = wanted;
  all.all = true;
  all.memory = memory_beside_matrices(collection.names().size(), 1, wanted.memory);
  DistanceMatrix matrix(collection.names(), Metric::jc);
  for_each_identity(
      collection,
      [&](std::size_t i, std::size_t j, const Identity& found) {
        matrix.set(i, j, as_distance(found, kind));
      },
      options, all);
  return matrix;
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
      spelt_out(alignment_of({*both[0], entries[0]}, {*both[1], entries[1]}, scoring, job.kernels));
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
  const ClusterOrder order = order_for(collection.catalog(), wanted);
  AniJob job(collection.catalog(), options, settled(wanted));
  job.call.reporter.forecast_by_pace("higher thresholds, --linkage greedy or more --threads");
  std::vector<Membership> groups = find_clusters(job, order, wanted.linkage).groups;
  job.finish();
  const std::vector<std::string>& names = collection.names();
  Some moved(10);
  for (std::size_t i = 0; i < std::min(groups.size(), wanted.earlier_representatives.size()); ++i) {
    const std::string& before = wanted.earlier_representatives[i];
    const std::string now =
        groups[i].representative == no_genome ? "." : names[groups[i].representative];
    if (!before.empty() && before != now) {
      moved.add(fmt::format("{} from {} to {}", names[i], before, now));
    }
  }
  if (moved.count() > 0) {
    job.call.reporter.warn(
        fmt::format("--keep keeps the representatives, and not their members; {} moved: {}",
                    moved.count(), moved.text()));
  }
  return groups;
}

}  // namespace klcf
