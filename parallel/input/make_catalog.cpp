#include "parallel/input/make_catalog.hpp"

#include <algorithm>
#include <atomic>
#include <list>
#include <map>
#include <mutex>
#include <utility>

#include <fmt/format.h>

#include "core/input/formats/file_names.hpp"
#include "klcf/error.hpp"
#include "parallel/base/call.hpp"
#include "parallel/input/intake.hpp"

namespace klcf {
namespace {

struct Found {
  Heading heading;
  std::string source;
  Content content = Content::nothing;
  Alphabet alphabet = Alphabet::dna;
  Roster::Entry entry{};
  std::size_t records = 0;
  Catalog::Item item{};
};

class CatalogMaker {
 public:
  CatalogMaker(const CollectionFiles& files, const Options& options, const CatalogAims& aims)
      : files_(files),
        aims_(aims),
        call_(options),
        queries_(files, files.queries, files.per_record || files.query_per_record, options),
        inputs_(files, files.inputs, files.per_record, options),
        memory_(inputs_.memory),
        empty_(empty_genomes_of(inputs_)) {
    catalog_.set_raw(files.read.raw);
    catalog_.set_memory(memory_);
  }

  Catalog run() && {
    std::list<Found> queries = read_group(queries_);
    std::list<Found> inputs = read_group(inputs_);
    refuse_if_too_many();
    empty_.finish();
    if (!files_.has_partner && queries.empty() && inputs_.files->size() == 1 &&
        inputs.size() == 1 && inputs.front().records > 1) {
      throw Error(
          fmt::format("{} is one genome of {} records, with nothing to compare it to; pass -i to "
                      "make each record a genome",
                      inputs.front().source, inputs.front().records));
    }

    catalog_.reserve(queries.size() + inputs.size());
    if (!queries_.files->empty()) add_group(std::move(queries), queries_, "queries");
    catalog_.end_queries();
    add_group(std::move(inputs), inputs_, "inputs");
    if (is_cramped_) catalog_.set_cramped();
    return std::move(catalog_);
  }

 private:
  using SharedFile = std::shared_ptr<const SequenceFile>;

  std::list<Found> read_group(Intake& intake) {
    const std::vector<SequenceFile>& group = *intake.files;
    const bool per_record = intake.per_record;
    if (aims_.keeps_files) intake.keep_pipes(memory_);
    const bool has_stamps = !aims_.store.empty() && !per_record;
    std::vector<std::optional<KnownFile>> stamps(has_stamps ? group.size() : 0);
    call_.workers.for_each(stamps.size(), [&](std::size_t file) {
      if (group[file].is_on_disk()) stamps[file] = stamp_file(group[file].path(), files_.read);
    });
    if (has_stamps) recall_files(aims_.store, stamps);

    std::vector<std::list<Found>> by_file(group.size());
    std::list<Found> admitted;
    const auto read_one = [&](std::size_t i, const Warn& note) {
      const SharedFile file(intake.files, &group[i]);
      std::optional<Found> known =
          per_record ? std::nullopt : recall(file, has_stamps ? stamps[i] : std::nullopt);
      if (!known) return read(file, intake, note, by_file[i]);
      by_file[i].push_back(*std::move(known));
    };
    read_in_parallel(group, call_.workers, memory_, intake.warn, read_one, [&](std::size_t i) {
      if (has_stamps && !by_file[i].empty()) learn(std::move(stamps[i]), by_file[i].front());
      by_file[i].remove_if(
          [&](const Found& found) { return !empty_.admits(found.source, found.content); });
      admitted.splice(admitted.end(), by_file[i]);
    });
    return admitted;
  }

  /// A store that knew a genome of N would spare it its warning.
  void learn(std::optional<KnownFile> stamp, const Found& found) {
    if (!stamp || stamp->genome || found.content != Content::sequence ||
        found.alphabet != Alphabet::dna) {
      return;
    }
    stamp->genome = found.entry;
    stamp->bases = found.item.bases;
    catalog_.add(*std::move(stamp));
  }

  void add_group(std::list<Found> group, Intake& intake, std::string_view what) {
    const auto pack_of = [](const Found& found) {
      const InPack* packed = found.item.file ? found.item.file->packed() : nullptr;
      return packed != nullptr ? packed->pack.get() : nullptr;
    };
    // The names within one pack differ already.
    const bool are_checked =
        !intake.per_record && std::ranges::all_of(group, [&](const Found& found) {
          return pack_of(found) != nullptr && pack_of(found) == pack_of(group.front());
        });
    if (intake.per_record) {
      drop_repacked(group);
      for (const Found& found : group) intake.learn(found.heading);
    }
    const std::size_t count = group.size();
    for (; !group.empty(); group.pop_front()) {
      Found& found = group.front();
      catalog_.add(
          intake.name(found.heading, found.source, !are_checked && !files_.may_share_names),
          found.source, found.alphabet, found.entry, std::move(found.item));
    }
    intake.finish(what, count);
  }

  /// The records that a pack has too, with the same name and letters.
  void drop_repacked(std::list<Found>& group) const {
    const auto is_packed = [](const Found& found) {
      return found.item.file && found.item.file->packed() != nullptr;
    };
    if (std::ranges::none_of(group, is_packed)) return;
    std::multimap<std::string_view, const Found*> kept;
    Some repeated;
    group.remove_if([&](const Found& found) {
      const auto [first, last] = kept.equal_range(found.heading.name);
      const bool is_known = std::any_of(first, last, [&](const auto& earlier) {
        return earlier.second->entry.digest == found.entry.digest &&
               (is_packed(found) || is_packed(*earlier.second));
      });
      is_known ? repeated.add(found.heading.name) : void(kept.emplace(found.heading.name, &found));
      return is_known;
    });
    note_repacked(repeated, inputs_.warn);
  }

  /// A genome that a store or a pack describes need not be read.
  [[nodiscard]] std::optional<Found> recall(const SharedFile& file,
                                            const std::optional<KnownFile>& stamp) const {
    Found found{{0, file->name}, label_of(file->path()), Content::sequence};
    found.item.file = file;
    if (const InPack* packed = file->packed()) {
      found.alphabet = packed->pack->alphabet();
      found.entry = packed->genome().entry;
      found.records = packed->genome().records;
      found.item.bases = packed->genome().bases;
    } else if (stamp && stamp->genome) {
      found.entry = *stamp->genome;
      found.item.bases = stamp->bases;
    }
    if (found.item.bases == 0 || files_.read.alphabet.value_or(found.alphabet) != found.alphabet) {
      return std::nullopt;
    }
    return found;
  }

  void read(const SharedFile& file, const Intake& intake, const Warn& note,
            std::list<Found>& genomes) {
    const bool per_record = intake.per_record;
    ReadRequest request = intake.request(*file, note);
    request.for_each = call_.workers.as_for_each();
    const Heading own{0, file->name};
    const bool has_file = !per_record && file->can_reopen();
    std::uint32_t count = 0;
    read_genomes(file->open(note), request, [&](const Genome& genome, const Heading& first) {
      call_.reporter.advance(0);
      check_genome_count(label_of(file->path()), ++count);
      const Heading& heading = per_record ? first : own;
      if ((listed_bytes_ += Catalog::bytes_per_genome + 4 * heading.name.size()) > most_listed()) {
        return;
      }
      const Catalog::SharedStrands strands = strands_of(genome);
      Catalog::Item item{.bases = strands ? strands->known_letters() : bases_in(genome.text()),
                         .place = place_for(genome, strands, has_file),
                         .file = file->can_reopen() ? file : nullptr,
                         .record = per_record ? std::optional(count - 1) : std::nullopt};
      if (!has_file) item.record_names = Catalog::names_in(genome);
      if (has_file && strands) item.sketch = sketch_for(*strands);
      genomes.push_back({heading,
                         describe_source(file->path(), heading.line, heading.name),
                         content_of(genome.text()),
                         genome.alphabet(),
                         {digest_of(genome.text()), genome.size()},
                         genome.records().size(),
                         std::move(item)});
    });
    if (count == 0) genomes.push_back({own, label_of(file->path())});
  }

  /// Beyond this it only counts the genomes, to say how much they need.
  [[nodiscard]] std::size_t most_listed() const {
    return std::max(memory_ / 4 * 3, 2 * bytes_beside_list) - bytes_beside_list;
  }

  void refuse_if_too_many() const {
    if (listed_bytes_ <= most_listed()) return;
    throw Error(fmt::format(
        "this run needs at least {} of memory, and the limit is {}; raise --memory",
        format_bytes((listed_bytes_ + 2 * bytes_beside_list) / 2 * 3), format_bytes(memory_)));
  }

  [[nodiscard]] Catalog::SharedStrands strands_of(const Genome& genome) const {
    const bool fits = genome.alphabet() == Alphabet::dna && genome.size() <= max_genome_size / 2;
    return aims_.aligns && fits ? std::make_shared<const DoubleStrand>(genome.text()) : nullptr;
  }

  /// A small collection stays in memory. Loading again costs little beside comparing, so a large
  /// one leaves the memory to the blocks and indexes.
  Catalog::Place place_for(const Genome& genome, const Catalog::SharedStrands& strands,
                           bool has_file) {
    const std::size_t most_kept = std::min(memory_ / 16, std::size_t{128} << 20);
    const std::size_t bytes =
        strands ? DoubleStrand::bytes_for(genome.size()) : bytes_of(genome.size());
    if ((seen_bytes_ += bytes) <= most_kept) {
      return strands ? Catalog::Place(strands) : text_of(genome);
    }
    is_cramped_ = true;
    if (has_file) return Catalog::InFile();
    const std::scoped_lock lock(mutex_);
    return catalog_.spill(genome.text());
  }

  /// It spares the screen a second reading of the file, for as long as there is room.
  Sketch sketch_for(const DoubleStrand& genome) {
    if (!aims_.sieve) return {};
    if (sketch_bytes_ > memory_ / 8) {
      is_cramped_ = true;
      return {};
    }
    constexpr Position small = 200'000;  // Its sketch would be as large as its letters.
    if (genome.size() < small && aims_.store.empty()) return {};
    Sketch sketch = sketch_of(genome, aims_.sieve->weight(),
                              aims_.sieve->lasting_limit(genome.known_letters()));
    sketch_bytes_ += sketch.bytes();
    return sketch;
  }

  static constexpr std::size_t bytes_beside_list = 16 << 20;

  const CollectionFiles& files_;
  const CatalogAims& aims_;
  Call call_;
  Intake queries_;
  Intake inputs_;
  std::size_t memory_;
  EmptyGenomes empty_;
  Catalog catalog_;
  std::atomic<std::size_t> seen_bytes_ = 0;
  std::atomic<std::size_t> sketch_bytes_ = 0;
  std::atomic<std::size_t> listed_bytes_ = 0;
  std::atomic<bool> is_cramped_ = false;
  std::mutex mutex_;
};

}  // namespace

Catalog make_catalog(const CollectionFiles& files, const Options& options,
                     const CatalogAims& aims) {
  return CatalogMaker(files, options, aims).run();
}

}  // namespace klcf
