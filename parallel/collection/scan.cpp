#include "parallel/collection/scan.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "core/io/genome_reader.hpp"
#include "core/io/input_paths.hpp"
#include "core/io/names.hpp"
#include "klcf/error.hpp"
#include "parallel/collection/reading.hpp"
#include "parallel/runtime/call.hpp"

namespace klcf {
namespace {

struct Found {
  std::string name;
  std::string source;
  Alphabet alphabet;
  Roster::Entry entry;
  std::size_t records;
  Catalog::Place place;
  bool has_file = false;
  Sketch sketch{};
  std::optional<KnownFile> stamp{};
};

class Scanner {
 public:
  Scanner(const CollectionFiles& files, const Options& options, const ScanAims& aims)
      : files_(files), aims_(aims), memory_(usable_memory(files.memory)), call_(options) {
    catalog_.set_raw(files.read.raw);
  }

  Catalog run() && {
    ReadOptions listing = files_.read;
    listing.warning = [&](std::string_view message) { warn(message); };
    const std::vector<InputFile> queries = expand_folders(files_.queries, listing);
    const std::vector<InputFile> inputs = expand_folders(files_.inputs, listing);
    if (!queries.empty()) add_group(queries, "queries");
    catalog_.end_queries();
    const Found last = add_group(inputs, "inputs");
    if (catalog_.roster().size() == 1 && inputs.size() == 1 && last.records > 1) {
      throw Error(
          fmt::format("{} is one genome of {} records, with nothing to compare it to; pass "
                      "-i to make each record a genome",
                      last.source, last.records));
    }
    return std::move(catalog_);
  }

 private:
  void warn(std::string_view message) {
    if (files_.read.warning) {
      files_.read.warning(message);
    } else {
      call_.reporter.warn(message);
    }
  }

  /// Returns the last genome, less its name and place.
  Found add_group(const std::vector<InputFile>& group, std::string_view what) {
    std::unordered_map<std::string, std::string> source_by_name;
    Found last{};
    std::vector<std::vector<Found>> by_file(group.size());
    const auto use = [&](std::size_t file) {
      for (Found& found : std::exchange(by_file[file], {})) {
        const auto [earlier, fresh] = source_by_name.emplace(phylip_name(found.name), found.source);
        if (!fresh) {
          throw Error(fmt::format(
              "{} and {} are both named {}; {}", earlier->second, found.source, earlier->first,
              files_.per_record
                  ? "rename a record, so that the first words of the headers differ"
                  : "rename a file, or give names in a list (-l) of path, tab, name"));
        }
        catalog_.add(std::move(found.name), found.source, found.alphabet, found.entry,
                     std::move(found.place));
        if (found.has_file) catalog_.describe_file(std::move(found.sketch), std::move(found.stamp));
        last = std::move(found);
      }
    };
    std::vector<std::filesystem::path> paths;
    std::ranges::transform(group, back_inserter(paths), &InputFile::path);
    std::vector<std::optional<KnownFile>> stamps(group.size());
    if (!aims_.store.empty() && !files_.per_record) {
      call_.workers.for_each(group.size(), [&](std::size_t file) {
        stamps[file] = stamp_file(paths[file], files_.read);
      });
      recall_files(aims_.store, stamps);
    }
    read_in_parallel(
        paths, call_.workers, memory_, [&](std::string_view message) { warn(message); },
        [&](std::size_t file, const Warn& note) {
          by_file[file] = read(group[file], stamps[file], note);
        },
        use);
    if (source_by_name.empty()) {
      throw Error(fmt::format("the {} hold no genome with a sequence", what));
    }
    return last;
  }

  std::vector<Found> read(const InputFile& file, std::optional<KnownFile> stamp, const Warn& note) {
    const ReadRequest request{file.name.empty() ? genome_name(file.path) : file.name,
                              {files_.read.alphabet, files_.read.raw, note},
                              files_.per_record,
                              memory_,
                              call_.workers.as_for_each()};
    if (stamp && stamp->genome) {
      return {{request.name, label_of(file.path), Alphabet::dna, *stamp->genome, 0,
               Catalog::InFile{file.path}, true}};
    }
    std::vector<Found> genomes;
    const auto meet_empty = [&](const std::string& source) {
      if (!files_.skip_empty) {
        throw Error(fmt::format("{} has no sequence; remove it or pass --skip-empty", source));
      }
      note(fmt::format("skipped {}, which has no sequence", source));
    };
    const bool rereadable = !files_.per_record && file.path != "-" && is_regular_file(file.path);
    std::size_t count = 0;
    read_genomes(Input(file.path), request, [&](const Genome& genome, std::size_t line) {
      call_.reporter.advance(0);
      if (++count > max_genomes) {
        throw Error(fmt::format("{} has more than {} records, the most genomes in a run",
                                label_of(file.path), max_genomes));
      }
      std::string source = describe_source(file.path, files_.per_record ? line : 0, genome.name());
      if (genome.size() == 0) return meet_empty(source);
      genomes.push_back({genome.name(),
                         std::move(source),
                         genome.alphabet(),
                         {digest_of(genome.text()), genome.size()},
                         genome.records().size(),
                         place_for(genome, file, rereadable),
                         rereadable});
      if (!rereadable) return;
      if (stamp) stamp->genome = genomes.back().entry;
      genomes.back().stamp = stamp;
      genomes.back().sketch = sketch_for(genome);
    });
    if (count == 0) meet_empty(label_of(file.path));
    return genomes;
  }

  /// A small collection stays in memory. Loading again costs little beside comparing, so a large
  /// one leaves the memory to the blocks and indexes.
  Catalog::Place place_for(const Genome& genome, const InputFile& file, bool rereadable) {
    const std::size_t most_kept = std::min(memory_ / 16, std::size_t{128} << 20);
    if ((seen_bytes_ += bytes_of(genome.size())) <= most_kept) return text_of(genome);
    if (rereadable) return Catalog::InFile{file.path};
    const std::scoped_lock lock(mutex_);
    return catalog_.spill(genome.text());
  }

  /// It spares the screen a second reading of the file, for as long as there is room.
  Sketch sketch_for(const Genome& genome) {
    if (!aims_.sieve || genome.alphabet() != Alphabet::dna || genome.size() > max_genome_size / 2 ||
        sketch_bytes_ > memory_ / 8) {
      return {};
    }
    constexpr Position small = 200'000;  // Its sketch would be as large as its letters.
    if (genome.size() < small && aims_.store.empty()) return {};
    Sketch sketch = sketch_of(DoubleStrand(genome.text()), aims_.sieve->weight(),
                              aims_.sieve->lasting_cut(genome.size()));
    sketch_bytes_ += sketch.bytes();
    return sketch;
  }

  static constexpr std::size_t max_genomes = 2'000'000;

  const CollectionFiles& files_;
  const ScanAims& aims_;
  std::size_t memory_;
  Call call_;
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
