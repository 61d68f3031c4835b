#include "parallel/aligned/ani/ani_job.hpp"

#include <utility>

#include <fmt/format.h>

#include "core/base/strings/option_names.hpp"
#include "core/base/system/machine.hpp"
#include "kernels/kernels.hpp"
#include "klcf/error.hpp"
#include "parallel/aligned/ani/listing.hpp"
#include "parallel/exact/checks.hpp"

namespace klcf {
namespace {

Run checked_run(const Catalog& catalog, const Thresholds& thresholds, const AniOptions& wanted) {
  const Roster& roster = catalog.roster();
  check_ani_options(wanted, roster.queries > 0);
  if (catalog.alphabet() != Alphabet::dna) {
    throw Error(fmt::format("only DNA is aligned, but {} is {}; use dist for such input",
                            catalog.first_source(), name_of(catalog.alphabet())));
  }
  for (Member i = 0; i < roster.size(); ++i) {
    check_alignable(roster.names[i], roster.entries[i].size);
  }
  return {{.ani = thresholds, .method = {aligner_parameters.version, wanted.scoring}},
          roster,
          wanted.shard.count};
}

/// What the reading of the files found out spares the next run that reading.
void keep_first_pass(const Catalog& catalog, Store& store) {
  constexpr std::size_t commit_bytes = 16 << 20;
  std::vector<std::pair<Member, const Sketch*>> sketches;
  std::size_t bytes = 0;
  for (Member i = 0; i < catalog.roster().size(); ++i) {
    const Sketch& sketch = catalog.sketch(i);
    if (sketch.weight == 0) continue;
    sketches.emplace_back(i, &sketch);
    if ((bytes += sketch.bytes()) < commit_bytes) continue;
    store.write(std::exchange(sketches, {}));
    bytes = 0;
  }
  if (!sketches.empty()) store.write(sketches);
  if (!catalog.new_files().empty()) store.write(catalog.new_files());
}

}  // namespace

AniJob::AniJob(const Catalog& genomes, const Options& options, const AniOptions& wanted,
               std::size_t held)
    : catalog(genomes),
      kernels(*kernels_for(options.isa).align),
      thresholds(wanted.all ? Thresholds{} : wanted.thresholds),
      sieve(Sieve::of(thresholds)),
      run(checked_run(genomes, thresholds, wanted)),
      by_block(wanted.keeps_blocks || std::ranges::count(wanted.replicates, nullptr) < 3),
      memory(genomes, usable_memory(wanted.memory), Workers(options.threads).count(), held),
      call(memory.threads, options.observer),
      store(wanted.store.empty() ? nullptr : std::make_unique<Store>(wanted.store, run, by_block)) {
  if (by_block && !wanted.all) throw UsageError("a bootstrap needs every pair; pass --all");
  if (by_block) {
    memory.band_pairs = std::clamp<std::size_t>(memory.band_pairs / 100, 1, most_pairs_by_block);
  }
  note_fewer_threads(memory.threads, options, call.reporter);
  if (!store) return;
  if (const auto caveat = store->caveat(run, wanted.shard.index)) call.reporter.warn(*caveat);
  keep_first_pass(catalog, *store);
}

void AniJob::finish() {
  call.reporter.finish();
  read_sets.report(run.roster, call.reporter);
}

}  // namespace klcf
