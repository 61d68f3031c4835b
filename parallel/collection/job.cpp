#include "parallel/collection/job.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/options/option_names.hpp"
#include "core/system/hash.hpp"
#include "core/system/machine.hpp"
#include "core/ungapped/substitutions.hpp"
#include "klcf/error.hpp"
#include "parallel/pair/checks.hpp"
#include "parallel/pair/estimate.hpp"

namespace klcf {
namespace {

Run checked_run(const Catalog& catalog, const Options& options, const DistanceOptions& wanted) {
  check_distance_options(options, wanted);
  const Alphabet alphabet = catalog.alphabet();
  if (wanted.measure.metric != Metric::acs && alphabet != Alphabet::dna) {
    throw UsageError(fmt::format("--metric {} is for DNA, but the input is {}; use --metric acs",
                                 name_of(wanted.measure.metric), name_of(alphabet)));
  }
  const std::size_t strands = strand_count(alphabet, options.strands);
  const Roster& roster = catalog.roster();
  for (Member i = 0; i < roster.size(); ++i) {
    check_target_size(roster.names[i], roster.entries[i].size, strands);
  }
  return {{options.mismatches, alphabet, strands == 2 ? Strands::both : Strands::forward,
           wanted.measure},
          roster,
          wanted.shard.count};
}

/// A few of the job's pairs, from all over it.
std::vector<std::pair<Member, Member>> some_pairs(const Job& job, std::size_t count) {
  std::vector<std::pair<Member, Member>> pairs;
  for (std::uint64_t draw = 1; draw < 200 && pairs.size() < count && !job.regions.empty(); ++draw) {
    const Region& region = job.regions[draw % job.regions.size()];
    if (region.columns.size() == 0) continue;
    const auto column =
        static_cast<Member>(region.columns.start + scramble(draw) % region.columns.size());
    const Interval rows = region.rows_in(column);
    if (rows.size() == 0) continue;
    const std::pair pair{static_cast<Member>(rows.start + scramble(~draw) % rows.size()), column};
    if (std::ranges::find(pairs, pair) == pairs.end()) pairs.push_back(pair);
  }
  return pairs;
}

}  // namespace

Job::Job(const Catalog& genomes, const Options& chosen, const DistanceOptions& wanted)
    : catalog(genomes),
      options(chosen),
      run(checked_run(genomes, chosen, wanted)),
      memory(genomes, run.settings, usable_memory(wanted.memory), Workers(chosen.threads).count()),
      call(memory.threads, chosen.observer),
      costs(run),
      regions(shard_regions(run, costs)[wanted.shard.index - 1]) {
  note_fewer_threads(memory.threads, chosen, call.reporter);
}

double Job::cost() const {
  double total = 0;
  for (const Region& region : regions) total += costs.of(region);
  return total;
}

Estimate estimate(Job& job) {
  const Settings& settings = job.run.settings;
  const Roster& roster = job.run.roster;
  double seconds = 0;
  double tried = 0;
  for (const auto& [row, column] : some_pairs(job, 6)) {
    // A target's structures serve the queries of one block.
    const std::size_t fitting =
        job.memory.block_bytes / 2 / job.memory.loaded_bytes(roster.entries[row].size);
    const auto sharing =
        std::clamp<std::size_t>(fitting, 1, std::min(job.memory.band_rows, roster.size() - 1));
    const SharedText query = job.catalog.load(row);
    const PreparedTarget target(
        Target(*job.catalog.load(column), job.options.strands, job.call.workers.as_for_each()),
        job.options, static_cast<double>(sharing), {.slices = job.memory.slices});
    Workload workload{.samples = settings.measure.sample, .ways = Ways::both};
    if (settings.measure.metric != Metric::acs) {
      workload.shortest = anchor_length({*query, target.text(), target.k()}, target.target());
    }
    const ComparisonCost cost =
        cost_of(PreparedQuery(*query, target.k()), target, workload, true, job.call);
    seconds += cost.preparation + cost.search;
    tried += job.costs.of_query(row);
  }
  const double threads = std::min(job.call.workers.count(), Workers::available());
  return {tried == 0 ? 0 : seconds / tried * job.cost() / threads, job.memory.peak_bytes};
}

}  // namespace klcf
