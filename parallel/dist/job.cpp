#include "parallel/dist/job.hpp"

#include <fmt/format.h>

#include "core/base/strings/option_names.hpp"
#include "core/base/system/machine.hpp"
#include "klcf/error.hpp"
#include "parallel/exact/checks.hpp"

namespace klcf {
namespace {

Run checked_run(const Catalog& catalog, const Options& options, const DistanceOptions& wanted) {
  check_distance_options(options, wanted);
  const Alphabet alphabet = catalog.alphabet();
  if (!is_acs(wanted.measure.metric) && alphabet != Alphabet::dna) {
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

}  // namespace

Job::Job(const Catalog& genomes, const Options& chosen, const DistanceOptions& wanted)
    : catalog(genomes),
      options(chosen),
      run(checked_run(genomes, chosen, wanted)),
      tallying{wanted.measure, wanted.keeps_blocks || wanted.replicates != nullptr},
      memory(genomes, run.settings, usable_memory(wanted.memory), Workers(chosen.threads).count(),
             tallying.by_block),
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

}  // namespace klcf
