#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/base/system/machine.hpp"
#include "klcf/error.hpp"
#include "parallel/aligned/ani/listing.hpp"
#include "parallel/dist/pair_table.hpp"

namespace klcf {
namespace {

void check_same_run(const Store& first, const Run& ours, const Store& other, const Run& theirs) {
  if (ours.settings != theirs.settings) {
    throw Error(fmt::format("{} and {} were made with different options: {} against {}",
                            first.label(), other.label(), describe(ours.settings),
                            describe(theirs.settings)));
  }
  if (ours.roster != theirs.roster) {
    throw Error(
        fmt::format("{} and {} were made from different genomes, or with other names or in "
                    "another order; give every shard the same inputs",
                    first.label(), other.label()));
  }
  if (ours.shards != theirs.shards) {
    throw Error(fmt::format("{} is from a run of {} shards, but {} is from one of {}",
                            first.label(), ours.shards, other.label(), theirs.shards));
  }
}

void check_complete(std::span<Store* const> holders) {
  Some missing(50);
  for (std::size_t i = 0; i < holders.size(); ++i) {
    if (holders[i] == nullptr) missing.add(fmt::format("{}/{}", i + 1, holders.size()));
  }
  if (missing.count() == 0) return;
  throw Error(
      fmt::format("missing or unfinished: shard {}; run each to the end, and name its store here",
                  missing.text()));
}

}  // namespace

struct MergedStores::State {
  Run run;
  std::vector<std::unique_ptr<Store>> stores;
  std::vector<Store*> holders;  // By shard.
};

MergedStores::MergedStores(const std::vector<std::filesystem::path>& stores)
    : state_(std::make_shared<State>()) {
  if (stores.empty()) throw UsageError("merge needs at least one store");
  for (const std::filesystem::path& path : stores) {
    Store& store = *state_->stores.emplace_back(std::make_unique<Store>(path));
    const Run run = store.latest_run();
    if (state_->stores.size() == 1) state_->run = run;
    check_same_run(*state_->stores.front(), state_->run, store, run);
    state_->holders.resize(run.shards);
    for (const std::size_t shard : store.finished_shards()) {
      if (shard - 1 < run.shards) state_->holders[shard - 1] = &store;
    }
  }
  check_complete(state_->holders);
}

const std::vector<std::string>& MergedStores::names() const { return state_->run.roster.names; }
std::size_t MergedStores::query_count() const { return state_->run.roster.queries; }
const Measure& MergedStores::measure() const { return state_->run.settings.measure; }
std::size_t MergedStores::mismatches() const { return state_->run.settings.mismatches; }
Alphabet MergedStores::alphabet() const { return state_->run.settings.alphabet; }
Strands MergedStores::strands() const { return state_->run.settings.strands; }
const std::optional<Thresholds>& MergedStores::thresholds() const {
  return state_->run.settings.ani;
}

void MergedStores::for_each_identity(const IdentitySink& sink, const Observer& observer,
                                     std::size_t memory) const {
  for_each_identity(sink, observer, memory, {});
}

void MergedStores::for_each_distance(const DistanceSink& sink, const Observer& observer,
                                     std::size_t memory) const {
  for_each_distance(sink, observer, memory, nullptr);
}

void MergedStores::for_each_identity(const IdentitySink& sink, const Observer& observer,
                                     std::size_t memory, const AniReplicates& replicates) const {
  const bool by_block = std::ranges::count(replicates, nullptr) < std::ssize(replicates);
  const Run& run = state_->run;
  if (by_block && run.settings.ani != Thresholds{}) {
    throw UsageError("a bootstrap needs the stores of ani --all");
  }
  if (!run.settings.ani) throw UsageError("these stores are of dist; call for_each_distance");
  const auto recall = [&](std::span<const MemberPair> pairs, const Meter& meter) {
    std::vector<AlignedPair> found;
    std::vector<std::vector<AlignedPair>> by_shard(run.shards);
    for (const MemberPair pair : pairs) by_shard[shard_of(run, pair) - 1].push_back({pair});
    for (std::size_t shard = 0; shard < run.shards; ++shard) {
      state_->holders[shard]->read(by_shard[shard], by_block);
      for (const AlignedPair& entry : std::exchange(by_shard[shard], {})) {
        if (!entry.homology) throw_missing_pair(run.roster, entry.pair, by_block);
        found.push_back(entry);
      }
    }
    std::ranges::sort(found, {}, &AlignedPair::pair);
    meter.done();
    return found;
  };
  Reporter reporter(observer);
  Listing listing(
      run, sink, recall,
      by_block ? std::clamp<std::size_t>(usable_memory(memory) >> 17U, 1, most_pairs_by_block)
               : std::clamp<std::size_t>(usable_memory(memory) / 2048, 1, 1 << 20),
      replicates);
  // The stores say whether their run had a screen. One that lacks its list then lacks pairs too.
  std::vector<MemberPair> pairs;
  bool is_screened = true;
  for (std::size_t shard = 0; shard < run.shards && is_screened; ++shard) {
    const auto some = state_->holders[shard]->candidates(shard + 1);
    is_screened = some.has_value();
    if (some) std::ranges::copy(*some, back_inserter(pairs));
  }
  std::ranges::sort(pairs);
  is_screened ? listing.add(pairs, Meter(reporter)) : listing.add_all(0, Meter(reporter));
  reporter.finish();
  listing.finish(reporter);
}

void MergedStores::for_each_distance(const DistanceSink& sink, const Observer& observer,
                                     std::size_t memory, Replicates* replicates) const {
  const bool by_block = replicates != nullptr;
  const Run& run = state_->run;
  if (run.settings.ani) throw UsageError("these stores are of ani; call for_each_identity");
  const Region all{run.roster.rows(), run.roster.columns()};
  const auto shards = shard_regions(run, PairCosts(run));
  const std::size_t room = std::clamp<std::size_t>(usable_memory(memory) / 4, 1, 256 << 20);
  const std::size_t bands =
      std::min<std::size_t>(all.rows.size(), 1 + PairTable::bytes_per_pair(by_block) *
                                                     all.rows.size() * all.columns.size() / room);
  Reporter reporter(observer);
  Outlet outlet(run, sink, replicates);
  for (std::size_t b = 0; b < bands; ++b) {
    const Interval rows = all.rows.part(b, bands);
    PairTable table(all.band(rows), by_block);
    for (std::size_t shard = 0; shard < shards.size(); ++shard) {
      for (const Region& region : shards[shard]) {
        const Interval both = overlap(rows, region.rows);
        if (both.size() > 0) table.fill(*state_->holders[shard], both, region.band(both).columns);
      }
    }
    table.emit(outlet, reporter);
    Meter(reporter).one_of(bands).done();
  }
  reporter.finish();
  outlet.caveats.report(reporter);
}

}  // namespace klcf
