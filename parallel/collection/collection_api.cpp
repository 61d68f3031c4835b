// The public functions on many genomes.
#include <algorithm>

#include <fmt/core.h>

#include "core/store/store.hpp"
#include "core/system/machine.hpp"
#include "core/tree/tree.hpp"
#include "klcf/error.hpp"
#include "parallel/collection/all_pairs.hpp"
#include "parallel/collection/scan.hpp"
#include "parallel/pair/estimate.hpp"

namespace klcf {
namespace {

/// The share of the job's tallies that a store does not have, roughly.
double share_left(const Job& job, const Store* store) {
  const Roster& roster = job.run.roster;
  const double pairs =
      1.0 * roster.rows().size() * roster.columns().size() * (roster.queries > 0 ? 2 : 1);
  const double known = store == nullptr ? 0 : static_cast<double>(store->known() * job.run.shards);
  return std::max(0.0, 1 - known / std::max(pairs, 1.0));
}

void announce_if_long(Job& job, const Store* store) {
  if (!job.options.observer.warning) return;
  const double left = share_left(job, store);
  if (left == 0 || left * estimate(job, false).seconds <= long_run) return;
  const Settings& settings = job.run.settings;
  const bool exact_acs = settings.measure == Measure{};
  announce(left * estimate(job, true).seconds,
           fmt::format("{}{}{}a smaller -k, or --shard over several machines{}",
                       job.options.engine == Engine::automatic ? "" : "--engine auto, ",
                       exact_acs ? "--sample 10000, " : "",
                       exact_acs && settings.alphabet == Alphabet::dna ? "--metric jc, " : "",
                       store == nullptr ? "; --store would let it resume" : ""),
           job.call.reporter);
}

}  // namespace

Collection::Collection(const std::vector<Genome>& genomes, const std::vector<Genome>& queries) {
  const auto catalog = std::make_shared<Catalog>();
  const auto add = [&](const Genome& genome) {
    catalog->add(genome.name(), genome.name(), genome.alphabet(),
                 {digest_of(genome.text()), genome.size()}, text_of(genome));
  };
  std::ranges::for_each(queries, add);
  catalog->end_queries();
  std::ranges::for_each(genomes, add);
  catalog_ = catalog;
}

Collection::Collection(const CollectionFiles& files, const Options& options)
    : catalog_(std::make_shared<const Catalog>(scan(files, options))) {}

const std::vector<std::string>& Collection::names() const { return catalog_->roster().names; }
std::size_t Collection::query_count() const { return catalog_->roster().queries; }

void for_each_distance(const Collection& collection, const DistanceSink& sink,
                       const Options& options, const DistanceOptions& wanted) {
  Job job(collection.catalog(), options, wanted);
  const auto store =
      wanted.store.empty() ? nullptr : std::make_unique<Store>(wanted.store, job.run);
  if (store) {
    job.call.reporter.note(fmt::format("{} holds {} results for these genomes, two to a pair",
                                       store->label(), store->known()));
  }
  announce_if_long(job, store.get());
  compare_all(job, store.get(), sink);
  if (store) store->mark_finished(wanted.shard.index);
  job.call.finish();
}

Distance distance(const Genome& first, const Genome& second, const Options& options,
                  const Measure& measure) {
  Distance result;
  for_each_distance(Collection(std::vector{first, second}),
                    [&](std::size_t, std::size_t, const Distance& found) { result = found; },
                    options, {measure});
  return result;
}

DistanceMatrix distance_matrix(const Collection& collection, const Options& options,
                               const DistanceOptions& wanted) {
  if (collection.query_count() > 0 || wanted.shard.count > 1) {
    throw UsageError("queries and shards give only some pairs; call for_each_distance instead");
  }
  DistanceOptions rest = wanted;
  rest.memory = usable_memory(wanted.memory);
  rest.memory -= check_matrix_room(collection.names().size(), 1, rest.memory);
  DistanceMatrix matrix(collection.names(), wanted.measure.metric);
  for_each_distance(
      collection,
      [&](std::size_t i, std::size_t j, const Distance& found) { matrix.set(i, j, found.value); },
      options, rest);
  return matrix;
}

Estimate estimate_distances(const Collection& collection, const Options& options,
                            const DistanceOptions& wanted) {
  Job job(collection.catalog(), options, wanted);
  return estimate(job, true);
}

std::string newick_tree(const DistanceMatrix& matrix) { return newick_tree(matrix, 0); }

std::string newick_tree(const DistanceMatrix& matrix, unsigned threads) {
  return newick(neighbour_joining(matrix, Workers(threads).as_for_each()), matrix.names());
}

}  // namespace klcf
