#include "parallel/dist/memory_plan.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/aligned/screen/sketch_index.hpp"
#include "core/base/system/machine.hpp"
#include "core/dist/sampling.hpp"
#include "klcf/error.hpp"
#include "parallel/dist/pair_table.hpp"
#include "parallel/dist/schedule.hpp"
#include "parallel/exact/comparison.hpp"

namespace klcf {
namespace {

constexpr std::size_t megabyte = 1 << 20;
constexpr std::size_t program_bytes = 24 * megabyte;  // With a store's cache.
/// The threads that fit in a quarter of what is spare beyond `least`, which is what one thread
/// needs.
unsigned threads_within(const Catalog& catalog, std::size_t memory, std::size_t least,
                        std::size_t thread_bytes, unsigned most) {
  if (least > memory_beside(1, memory)) {
    throw Error(
        fmt::format("this run needs at least {} of memory, and the limit is {}; raise --memory",
                    format_bytes(catalog.memory_for(least) + megabyte),
                    format_bytes(memory_beside(1, memory))));
  }
  while (most > 1 && least + 4 * (most - 1) * thread_bytes > memory_beside(most, memory)) --most;
  return most;
}

}  // namespace

std::size_t MemoryPlan::loaded_bytes(Position size) const {
  return bytes_of(size) + (sample == 0 ? 0 : 2 * sizeof(Position) * sample_count(size, sample));
}

MemoryPlan::MemoryPlan(const Catalog& catalog, const Settings& settings, std::size_t memory,
                       unsigned most_threads, bool by_block)
    : sample(settings.measure.sample) {
  const Roster& roster = catalog.roster();
  Position largest = 0;
  std::size_t all_loaded = 0;
  for (const Roster::Entry& entry : roster.entries) {
    largest = std::max(largest, entry.size);
    all_loaded += loaded_bytes(entry.size);
  }
  const std::size_t block = std::clamp<std::size_t>(roster.size(), 1, Schedule::max_block);
  const std::size_t pair_bytes = 2 * loaded_bytes(largest);
  const std::size_t strands = strand_count(settings.alphabet, settings.strands);
  const std::size_t fixed = program_bytes + catalog.resident_bytes();
  // An index that would leave the rest no room is built in slices, by each comparison for itself.
  const std::size_t letters = largest * strands;
  const std::size_t index_bytes = IndexLayout::entry_bytes * letters;
  const std::size_t index_room = (memory - std::min(memory, fixed + 10 * letters)) / 2;
  if (letters >= IndexLayout::large_from && index_bytes > index_room * 3 / 2) {
    slices =
        static_cast<Position>(std::min<std::size_t>(divide_up(index_bytes, index_room + 1), 32));
  }
  const std::size_t slice_bytes = slices == 1 ? 0 : index_bytes / slices + letters / 2;
  // A target's text and bit planes, and its whole index.
  const std::size_t target_bytes = (settings.alphabet == Alphabet::dna ? 3 : 8) * letters +
                                   (slices == 1 ? index_bytes : 0) + megabyte / 4;
  const std::size_t positions =
      sample == 0 ? std::max<std::size_t>(largest, 1 << 14) : block * sample_count(largest, sample);
  // A sample shares neither its lookups nor its packed letters with its neighbours.
  const std::size_t position_bytes =
      Comparison::bytes_per_position +
      (sample == 0 ? 0 : 120 + sizeof(Lookup) * std::min<std::size_t>(settings.mismatches, 100));
  // In its place a genome may be read. For jc it also holds the pair's anchors, and for acs the
  // steps of earlier queries.
  const std::size_t anchor_bytes =
      is_acs(settings.measure.metric) ? kept_steps * sizeof(Interval) : 6 * std::size_t{largest};
  const auto comparison_bytes = [&](std::size_t chunk) {
    return std::max(3 * std::size_t{largest},
                    std::min(positions, chunk) * position_bytes + anchor_bytes + slice_bytes);
  };
  // A thread's stack and findings, and the freed buffers that it keeps.
  const std::size_t thread_bytes =
      megabyte + std::min(4 * positions * position_bytes + target_bytes, 15 * megabyte);
  const std::size_t row_bytes =
      2 * PairTable::bytes_per_pair(by_block) * std::max<Member>(roster.columns().size(), 1);

  const std::size_t least = fixed + pair_bytes + target_bytes + thread_bytes +
                            comparison_bytes(Comparison::smallest_chunk) + row_bytes;
  threads = threads_within(catalog, memory, least, thread_bytes, most_threads);
  memory = memory_beside(threads, memory);
  // Each use may grow into a share of what is spare. The blocks get the rest.
  const std::size_t spare = memory - least - (threads - 1) * thread_bytes;
  room = std::max(Comparison::smallest_chunk, spare / 3 / position_bytes);
  const std::size_t chunk = std::min(room, Comparison::useful_chunk(largest * strands));
  comparisons = std::clamp<std::size_t>(spare / 3 / comparison_bytes(chunk), 1, threads);
  room = std::max(chunk, room / comparisons);
  // Samples are so cheap that indexing a target again for another block would dominate.
  const std::size_t for_targets =
      sample == 0 ? spare / 4 : spare * 7 / 12 - std::min(spare * 7 / 12, all_loaded);
  targets = std::min({comparisons, block, 1 + for_targets / target_bytes});
  band_rows = static_cast<Member>(std::min<std::size_t>(
      {block, std::max<Member>(roster.rows().size(), 1),
       1 + std::min(spare / 12, by_block ? 512 * megabyte : spare) / row_bytes}));
  const std::size_t others = fixed + threads * thread_bytes + targets * target_bytes +
                             comparisons * comparison_bytes(room) + band_rows * row_bytes;
  block_bytes = memory - std::min(memory, others);
  peak_bytes = others + std::min({block_bytes, all_loaded, block * pair_bytes});
}

AniMemoryPlan::AniMemoryPlan(const Catalog& catalog, std::size_t memory, unsigned most_threads,
                             std::size_t held)
    : limit(memory) {
  const Roster& roster = catalog.roster();
  Position largest = 0;
  std::size_t all_prepared = 0;
  for (const Roster::Entry& entry : roster.entries) {
    largest = std::max(largest, entry.size);
    all_prepared += PreparedGenome::bytes_for(entry.size);
  }
  genome_bytes = PreparedGenome::bytes_for(largest);
  // A thread reads a genome, and keeps some freed buffers.
  const std::size_t thread_bytes =
      2 * megabyte + 3 * std::size_t{largest} + std::min(8 * std::size_t{largest}, 12 * megabyte);
  constexpr std::size_t pair_bytes =
      128;  // With its place in the schedule and in the screen's list.
  constexpr std::size_t fewest_pairs = 1024;
  const std::size_t fixed =
      program_bytes + catalog.resident_bytes() + held + 2 * genome_bytes + 2 * megabyte;
  const std::size_t least = fixed + thread_bytes + fewest_pairs * pair_bytes;
  threads = threads_within(catalog, memory, least, thread_bytes, most_threads);
  const std::size_t spare = memory_beside(threads, memory) - least - (threads - 1) * thread_bytes;
  band_pairs =
      fewest_pairs + std::min<std::size_t>({spare / 8 / pair_bytes, roster.pair_count(), 1 << 22});
  block_bytes = 2 * genome_bytes + spare / 4 * 3;
  screen_bytes = megabyte + spare / 16;
  const std::size_t blocks = std::min(all_prepared, 2 * Schedule::max_block * genome_bytes);
  constexpr std::size_t usual_words = 2500;  // Of a sketch in the screen's index.
  working_bytes = fixed + threads * thread_bytes;
  peak_bytes = working_bytes + band_pairs * pair_bytes +
               std::min(block_bytes, std::max(blocks, roster.size() * usual_words *
                                                          SketchIndex::bytes_per_word));
}

void AniMemoryPlan::make_room_for(std::size_t bytes) const {
  if (bytes < megabyte) return;  // A call on one small pair should not pay for the look.
  trim_heap(std::min(bytes, block_bytes) + screen_bytes, limit);
}

void note_fewer_threads(unsigned threads, const Options& options, Reporter& reporter) {
  if (threads == Workers(options.threads).count()) return;
  reporter.note(
      fmt::format("the memory has room for only {} thread{}", threads, threads == 1 ? "" : "s"));
}

std::size_t memory_beside_matrices(std::size_t genomes, std::size_t matrices, std::size_t memory) {
  memory = usable_memory(memory);
  const std::size_t bytes = matrices * genomes * genomes / 2 * sizeof(double);
  if (bytes <= memory / 4 * 3) return memory - bytes;
  throw Error(
      fmt::format("a matrix of {} genomes needs {} of memory, and the limit is {}; pass "
                  "--format tsv, without --tree or --plot",
                  genomes, format_bytes(bytes), format_bytes(memory)));
}

}  // namespace klcf
