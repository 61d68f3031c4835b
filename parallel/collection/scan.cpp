#include "parallel/collection/scan.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>
#include <utility>

#include <fmt/format.h>

#include "core/inputs/distinct_names.hpp"
#include "core/inputs/empty_genomes.hpp"
#include "core/io/file_names.hpp"
#include "klcf/error.hpp"
#include "parallel/collection/reading.hpp"
#include "parallel/runtime/call.hpp"

namespace klcf {
namespace {

struct Found {
  Heading heading;
  std::string source;
  Content content = Content::nothing;
  Alphabet alphabet = Alphabet::dna;
  Roster::Entry entry{};
  std::size_t records = 0;
  Catalog::Place place{};
  bool has_file = false;
  Sketch sketch{};
  std::optional<KnownFile> stamp{};
  Catalog::RecordNames record_names{};
};

class Scanner {
 public:
  Scanner(const CollectionFiles& files, const Options& options, const ScanAims& aims)
      : files_(files),
        aims_(aims),
        memory_(usable_memory(files.memory)),
        call_(options),
        warn_(files.read.warning ? files.read.warning : options.observer.warning),
        empty_(files.skip_empty ? EmptyGenomes::skip : EmptyGenomes::offer_to_skip, warn_) {
    catalog_.set_raw(files.read.raw);
  }

  Catalog run() && {
    const std::vector<SequenceFile> query_files = files_among(files_.queries, files_, warn_);
    const std::vector<SequenceFile> input_files = files_among(files_.inputs, files_, warn_);
    std::deque<Found> queries = read_group(query_files);
    std::deque<Found> inputs = read_group(input_files);
    empty_.finish();
    if (!files_.has_partner && queries.empty() && input_files.size() == 1 && inputs.size() == 1 &&
        inputs[0].records > 1) {
      throw Error(
          fmt::format("{} is one genome of {} records, with nothing to compare it to; pass "
                      "-i to make each record a genome",
                      inputs[0].source, inputs[0].records));
    }
    if (!query_files.empty()) add_group(std::move(queries), "queries");
    catalog_.end_queries();
    add_group(std::move(inputs), "inputs");
    return std::move(catalog_);
  }

 private:
  std::deque<Found> read_group(const std::vector<SequenceFile>& group) {
    std::vector<std::optional<KnownFile>> stamps(group.size());
    if (!aims_.store.empty() && !files_.per_record) {
      call_.workers.for_each(group.size(), [&](std::size_t file) {
        if (group[file].is_on_disk()) stamps[file] = stamp_file(group[file].path(), files_.read);
      });
      recall_files(aims_.store, stamps);
    }
    std::vector<std::vector<Found>> by_file(group.size());
    std::deque<Found> admitted;
    read_in_parallel(
        group, call_.workers, memory_, warn_,
        [&](std::size_t file, const Warn& note) {
          by_file[file] = read(group[file], stamps[file], note);
        },
        [&](std::size_t file) {
          for (Found& found : std::exchange(by_file[file], {})) {
            if (empty_.admits(found.source, found.content)) admitted.push_back(std::move(found));
          }
        });
    return admitted;
  }

  void add_group(std::deque<Found> group, std::string_view what) {
    if (group.empty()) throw Error(fmt::format("the {} hold no genome with a sequence", what));
    RecordNames names;
    for (const Found& found : group) names.add(found.heading);
    NameCheck check(files_.per_record);
    for (; !group.empty(); group.pop_front()) {
      Found& found = group.front();
      const std::string& name = names.of(found.heading);
      check.add(name, found.source);
      catalog_.add(name, found.source, found.alphabet, found.entry, std::move(found.place),
                   std::move(found.record_names));
      if (found.has_file) catalog_.describe_file(std::move(found.sketch), std::move(found.stamp));
    }
  }

  std::vector<Found> read(const SequenceFile& file, std::optional<KnownFile> stamp,
                          const Warn& note) {
    const ReadRequest request{file.name,
                              {files_.read.alphabet, files_.read.raw, note},
                              files_.per_record,
                              memory_,
                              call_.workers.as_for_each()};
    const Heading own{0, file.name, file.name, file.name};
    const std::string label = label_of(file.path());
    const auto again = !files_.per_record && file.can_reopen()
                           ? std::make_shared<const SequenceFile>(file)
                           : nullptr;
    if (stamp && stamp->genome) {
      return {{own,
               label,
               Content::sequence,
               Alphabet::dna,
               *stamp->genome,
               0,
               again,
               true,
               {},
               {},
               again}};
    }
    std::vector<Found> genomes;
    read_genomes(file.open(note), request, [&](const Genome& genome, const Heading& first) {
      call_.reporter.advance(0);
      if (genomes.size() == max_genomes) {
        throw Error(fmt::format("{} has more than {} records, the most genomes in a run", label,
                                max_genomes));
      }
      const Heading& heading = files_.per_record ? first : own;
      const Catalog::Packed packed = pack(genome);
      Found& found =
          genomes.emplace_back(Found{heading,
                                     describe_source(file.path(), heading.line, heading.name),
                                     content_of(genome.text()),
                                     genome.alphabet(),
                                     {digest_of(genome.text()), genome.size()},
                                     genome.records().size(),
                                     place_for(genome, packed, again),
                                     again != nullptr});
      found.record_names = again ? again : Catalog::RecordNames(Catalog::names_in(genome));
      // A store that knew a genome of N would spare it its warning.
      if (!again || found.content != Content::sequence) return;
      if (stamp) stamp->genome = found.entry;
      found.stamp = stamp;
      if (packed) found.sketch = sketch_for(*packed);
    });
    if (genomes.empty()) genomes.push_back({own, label});
    return genomes;
  }

  [[nodiscard]] Catalog::Packed pack(const Genome& genome) const {
    const bool fits = genome.alphabet() == Alphabet::dna && genome.size() <= max_genome_size / 2;
    return aims_.aligns && fits ? std::make_shared<const DoubleStrand>(genome.text()) : nullptr;
  }

  /// A small collection stays in memory. Loading again costs little beside comparing, so a large
  /// one leaves the memory to the blocks and indexes.
  Catalog::Place place_for(const Genome& genome, const Catalog::Packed& packed,
                           const Catalog::InFile& again) {
    const std::size_t most_kept = std::min(memory_ / 16, std::size_t{128} << 20);
    const std::size_t bytes =
        packed ? DoubleStrand::bytes_for(genome.size()) : bytes_of(genome.size());
    if ((seen_bytes_ += bytes) <= most_kept)
      return packed ? Catalog::Place(packed) : text_of(genome);
    if (again) return again;
    const std::scoped_lock lock(mutex_);
    return catalog_.spill(genome.text());
  }

  /// It spares the screen a second reading of the file, for as long as there is room.
  Sketch sketch_for(const DoubleStrand& genome) {
    if (!aims_.sieve || sketch_bytes_ > memory_ / 8) return {};
    constexpr Position small = 200'000;  // Its sketch would be as large as its letters.
    if (genome.size() < small && aims_.store.empty()) return {};
    Sketch sketch =
        sketch_of(genome, aims_.sieve->weight(), aims_.sieve->lasting_limit(genome.size()));
    sketch_bytes_ += sketch.bytes();
    return sketch;
  }

  static constexpr std::size_t max_genomes = 2'000'000;

  const CollectionFiles& files_;
  const ScanAims& aims_;
  std::size_t memory_;
  Call call_;
  Warn warn_;
  EmptyGenomes empty_;
  Catalog catalog_;
  std::atomic<std::size_t> seen_bytes_ = 0;
  std::atomic<std::size_t> sketch_bytes_ = 0;
  std::mutex mutex_;
};

}  // namespace

Catalog scan(const CollectionFiles& files, const Options& options, const ScanAims& aims) {
  return Scanner(files, options, aims).run();
}

}  // namespace klcf
