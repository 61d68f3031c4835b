#include "parallel/aligned/snps/caller.hpp"

#include <fmt/format.h>

#include "core/aligned/snps/mask.hpp"
#include "core/aligned/snps/mixtures.hpp"
#include "core/base/system/machine.hpp"
#include "core/base/system/stopwatch.hpp"
#include "klcf/error.hpp"
#include "parallel/aligned/snps/reference.hpp"
#include "parallel/exact/checks.hpp"

namespace klcf {
namespace {

const Catalog& checked_catalog(const Collection& collection, const SnpOptions& wanted) {
  if (collection.query_count() > 0) throw UsageError("snps takes a collection without queries");
  if (collection.names().empty()) throw UsageError("snps needs at least one genome");
  if (wanted.reference) {
    const Genome& reference = *wanted.reference;
    check_alphabets(collection.catalog().first_source(), collection.catalog().alphabet(),
                    reference.name(), reference.alphabet());
    check_alignable(reference.name(), reference.size());
  }
  return collection.catalog();
}

/// With the mask. The plan has room for one prepared genome of the collection's size.
std::size_t bytes_of_reference(const Catalog& catalog, const SnpOptions& wanted) {
  const Position largest = catalog.roster().largest();
  const Position size = wanted.reference ? wanted.reference->size() : largest;
  return bytes_of(size) + PreparedGenome::bytes_for(std::max(size, largest)) -
         PreparedGenome::bytes_for(largest) +
         wanted.mask.size() * (sizeof(MaskedRegion) + 2 * sizeof(Interval));
}

/// In bacteria, dense differences are recombination or misassembly. In viruses they are real.
Cohort empty_cohort(Genome reference, const SnpOptions& wanted) {
  const bool is_large = reference.size() >= bacterial_size;
  const auto settled = [&](std::optional<std::size_t> given, std::size_t usual) {
    return static_cast<Position>(std::min(given.value_or(is_large ? usual : 0), max_genome_size));
  };
  return {std::move(reference), settled(wanted.min_spacing, 0), settled(wanted.trim_ends, 50),
          is_large && !wanted.min_spacing};
}

template <class Item, class Field>
double median_of(std::span<const Item> items, Field field) {
  std::vector<double> values;
  for (const Item& item : items) values.push_back(std::invoke(field, item));
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace

SnpCaller::SnpCaller(const Collection& collection, const Options& options, const SnpOptions& wanted)
    : job_(checked_catalog(collection, wanted), options, {.all = true, .memory = wanted.memory},
           bytes_of_reference(collection.catalog(), wanted)),
      typical_(typical_genome(job_)),
      cohort_(empty_cohort(wanted.reference ? *wanted.reference : job_.catalog.genome(typical_),
                           wanted)),
      reference_(cohort_.reference.text(), job_.kernels),
      entry_{digest_of(cohort_.reference.text()), cohort_.reference.size()},
      masked_(masked_in(cohort_.reference, wanted.mask,
                        std::bind_front(&Reporter::warn, &job_.call.reporter))) {
  if (reference_.looks_like_reads() && wanted.reference) {
    job_.call.reporter.warn(fmt::format("the reference {} looks like reads; give an assembly",
                                        cohort_.reference.name()));
  }
  if (!wanted.mask.empty() && !wanted.reference) {
    job_.call.reporter.warn(
        fmt::format("the mask is put on {}, which klcf chose as the reference; give the "
                    "--reference that the mask was made for",
                    cohort_.reference.name()));
  }
  cohort_.baseline = call(typical_).calls.variants;
  cohort_.own = call({reference_, entry_}).calls;
}

SnpCaller::Called SnpCaller::call(Member member) {
  const PreparedGenome genome(job_.catalog.load_strands(member), job_.kernels);
  job_.read_sets.look_at(member, genome);
  return call({genome, job_.run.roster.entries[member]});
}

SnpCaller::Called SnpCaller::call(const PreparedMember& member) const {
  OrientedAlignment aligned =
      alignment_of(member, {reference_, entry_}, Scoring::automatic, job_.kernels);
  const std::vector<DuplicatedBlock> duplicated = duplicated_blocks(aligned);
  const GenomeAlignment alignment = spelt_out(std::move(aligned));
  Calls calls = calls_of(alignment.blocks, duplicated, member.genome.dna(),
                         {reference_.dna(), cohort_.trim_ends, masked_});
  return {rebased(std::move(calls), cohort_.baseline, reference_.dna()), alignment.identity};
}

Cohort SnpCaller::run() && {
  cohort_.names = job_.run.roster.names;
  const std::size_t count = cohort_.names.size();
  cohort_.genomes.resize(count);
  std::vector<Identity> identities(count);
  const Meter each = Meter(job_.call.reporter).one_of(count);
  job_.call.reporter.forecast_by_pace("more --threads");
  std::atomic<std::size_t> bytes = 0;
  job_.call.workers.for_each(count, [&](std::size_t i) {
    Called called = call(static_cast<Member>(i));
    if ((bytes += called.calls.bytes()) > job_.memory.block_bytes) {
      throw Error(
          fmt::format("the genomes' differences need more than the {} that the memory leaves them; "
                      "raise --memory, or split the genomes with klcf cluster",
                      format_bytes(job_.memory.block_bytes)));
    }
    cohort_.genomes[i] = std::move(called.calls);
    identities[i] = called.identity;
    if (std::isnan(called.identity.ani)) identities[i].ani = 0;
    each.done();
  });
  job_.finish();
  warn_of_strangers(identities);
  mark_poor();
  mark_mixed();
  return std::move(cohort_);
}

void SnpCaller::warn_of_strangers(std::span<const Identity> identities) {
  constexpr double near_ani = 99;
  constexpr double near_share = 0.8;
  const auto share_of = [](const Identity& found) { return found.aligned_fractions[0]; };
  const double ani = median_of(identities, &Identity::ani);
  const double share = median_of(identities, share_of);
  Reporter& reporter = job_.call.reporter;
  if (ani < near_ani || share < near_share) {
    reporter.warn(
        fmt::format("the reference {} is far from the genomes: the median one has an ani of {:.1f} "
                    "with it, over {:.0f}% of its "
                    "letters, so some snps will be missed; give a closer --reference, or split the "
                    "genomes with klcf cluster",
                    cohort_.reference.name(), ani, 100 * share));
  }
  Some strangers;
  Some mixed;
  for (std::size_t i = 0; i < identities.size(); ++i) {
    const Identity& found = identities[i];
    if (found.ani < std::min(species_ani, ani - 1) || share_of(found) < share / 5) {
      strangers.add(cohort_.names[i]);
    } else if (share_of(found) < share * 2 / 3) {
      mixed.add(cohort_.names[i]);
    }
  }
  if (strangers.count() > 0) {
    reporter.warn(fmt::format(
        "{} may be of another species than the reference {} and the other genomes; klcf ani tells",
        strangers.text(), cohort_.reference.name()));
  }
  if (mixed.count() > 0) {
    reporter.warn(
        fmt::format("over a third of {} is not in the reference; a second species may be mixed in",
                    mixed.text()));
  }
}

void SnpCaller::mark_poor() {
  constexpr double least_share = 0.8;
  // Where most genomes are strangers to the reference, the median has only a few conserved genes.
  constexpr Position stranger_parts = 10;
  const double median = median_of<Calls>(cohort_.genomes, &Calls::count);
  Some poor(cohort_.genomes.size());
  for (Member i = 0; i < cohort_.genomes.size(); ++i) {
    const Position calls = cohort_.genomes[i].count;
    const double unmasked = static_cast<double>(cohort_.own.count) / std::max(entry_.size, 1U);
    const double possible = unmasked * std::min(job_.bases_of(i), entry_.size);
    const bool is_poor =
        calls == 0 || calls < least_share * median || calls < possible / stranger_parts;
    cohort_.statuses.push_back(is_poor ? GenomeStatus::poor : GenomeStatus::ok);
    if (is_poor) poor.add(cohort_.names[i]);
  }
  if (poor.count() == cohort_.genomes.size()) {
    throw Error(fmt::format(
        "no genome has a call on a tenth of the reference {}: it is too far from them, or --mask "
        "and --trim-ends leave nothing",
        cohort_.reference.name()));
  }
  if (poor.count() == 0) return;
  job_.call.reporter.warn(fmt::format(
      "poor genomes, with under {} of the median's {:.0f} calls or hardly any, are in no cluster, "
      "tree or core: {}",
      least_share, median, poor.text()));
}

void SnpCaller::mark_mixed() {
  Some mixed(cohort_.genomes.size());
  for (const std::size_t g : mixed_genomes(cohort_, job_.call.workers.as_for_each())) {
    cohort_.statuses[g] = GenomeStatus::mixed;
    mixed.add(cohort_.names[g]);
  }
  if (mixed.count() == 0) return;
  job_.call.reporter.warn(fmt::format(
      "mixed genomes, with two-base codes where others differ, may each hold two strains and are "
      "in no cluster, tree or core: {}",
      mixed.text()));
}

Estimate SnpCaller::estimate() && {
  const Roster& roster = job_.run.roster;
  const Member tries = std::min<Member>(roster.size(), 8);
  std::vector<Calls> some;
  double bytes = 0;
  const double calling = seconds_of([&] {
    for (Member i = 0; i < tries; ++i) {
      bytes += static_cast<double>(
          some.emplace_back(call(Interval{0, roster.size()}.part(i, tries).start).calls).bytes());
    }
  });
  // A pair is a merge of both genomes' lists.
  constexpr double seconds_per_byte = 0.6e-9;
  const double pairing =
      static_cast<double>(roster.pair_count()) * (50e-9 + 2 * bytes / tries * seconds_per_byte);
  const double threads = std::min(job_.call.workers.count(), Workers::available());
  return {(calling / tries * roster.size() + pairing) / threads,
          job_.memory.working_bytes + 3 * std::size_t{entry_.size} +
              static_cast<std::size_t>(bytes / tries * roster.size())};
}

}  // namespace klcf
