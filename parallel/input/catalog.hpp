#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "core/aligned/screen/sketch.hpp"
#include "core/base/system/machine.hpp"
#include "core/base/system/spill_file.hpp"
#include "core/input/files/sequence_file.hpp"
#include "core/input/formats/genome_reader.hpp"
#include "core/storage/store/known_files.hpp"
#include "core/storage/store/run.hpp"
#include "klcf/collection.hpp"

namespace klcf {

using SharedText = std::shared_ptr<const Text>;

SharedText text_of(Genome genome);

/// The letters that are not N, or in protein not X.
Position bases_in(const Text& text);

/// The checked genomes of a collection, and where each one's letters are to be had.
class Catalog {
 public:
  /// What it and a run keep of each genome, beside its name and letters.
  static constexpr std::size_t bytes_per_genome = 1024;

  /// A genome that has a file to itself is read from it again.
  struct InFile {};
  /// One from a pipe, or from among many in a file, is set aside in the spill file.
  struct Spilled {
    std::uint64_t offset;
    std::vector<Position> bounds;
    Ambiguities ambiguities;
  };
  /// For the aligner, which needs no more than this.
  using SharedStrands = std::shared_ptr<const DoubleStrand>;
  using Place = std::variant<InFile, SharedText, Spilled, SharedStrands>;

  struct Item {
    Position bases = 0;
    Place place{};
    /// Where it came from, if that can be read again; and which record it is, unless it is all.
    std::shared_ptr<const SequenceFile> file{};
    std::optional<std::uint32_t> record{};
    std::vector<std::string> record_names{};  ///< Unless it has a file to itself.
    Sketch sketch{};
  };

  static std::vector<std::string> names_in(const Genome& genome);

  void reserve(std::size_t more);
  /// Throws Error, naming this source and the first, if the alphabet is not that of the others.
  void add(std::string name, const std::string& source, Alphabet alphabet, Roster::Entry entry,
           Item item);
  /// A store should learn it.
  void add(KnownFile stamp) { new_files_.push_back(std::move(stamp)); }
  /// The genomes so far are the queries.
  void end_queries() { roster_.queries = roster_.size(); }

  /// Copies the letters to the spill file. One thread at a time.
  Spilled spill(const Text& text);
  void set_raw(bool raw) { raw_ = raw; }
  /// That of the run which it was read for.
  void set_memory(std::size_t memory) { memory_ = memory; }
  [[nodiscard]] std::size_t memory() const { return usable_memory(memory_); }
  /// With more memory it would have held more letters or sketches.
  void set_cramped() { is_cramped_ = true; }

  [[nodiscard]] const Roster& roster() const { return roster_; }
  [[nodiscard]] Alphabet alphabet() const { return alphabet_; }
  [[nodiscard]] const std::string& first_source() const { return first_source_; }
  [[nodiscard]] Position bases(Member member) const { return items_[member].bases; }
  [[nodiscard]] const Sketch& sketch(Member member) const { return items_[member].sketch; }
  [[nodiscard]] std::span<const KnownFile> new_files() const { return new_files_; }

  /// These two are null unless it has a file, or a pack's entry, to itself.
  [[nodiscard]] const SequenceFile* own_file(Member member) const {
    return items_[member].record ? nullptr : items_[member].file.get();
  }
  [[nodiscard]] const InPack* packed(Member member) const {
    return own_file(member) != nullptr ? own_file(member)->packed() : nullptr;
  }
  [[nodiscard]] bool has_file(Member member) const { return own_file(member) != nullptr; }
  /// Its pack, if that has an index with these words of it; or else null.
  [[nodiscard]] const Pack* pack_with(Member member, Position weight, HashLimit limit) const;

  /// Of the genomes that it holds in memory, and of the list itself.
  [[nodiscard]] std::size_t resident_bytes() const { return listed_bytes_ + held_bytes_; }
  /// The --memory with which a run finds room for `least` bytes, resident_bytes() among them.
  [[nodiscard]] std::size_t memory_for(std::size_t least) const;

  /// Throws Error if the genome's file has changed. Threads may call it at once.
  [[nodiscard]] SharedText load(Member member) const;
  [[nodiscard]] SharedStrands load_strands(Member member) const;
  /// With its records' names.
  [[nodiscard]] Genome genome(Member member) const;

  /// Rising members, cut wherever their file changes.
  [[nodiscard]] std::vector<std::span<const Member>> by_file(std::span<const Member> members) const;
  /// Gives the letters of one of those parts as their file spells them, and ends each genome.
  void spell(std::span<const Member> members,
             const std::function<void(Member, const Excerpt&)>& add,
             const std::function<void(Member)>& end) const;

 private:
  [[nodiscard]] Genome read_again(Member member) const;

  Roster roster_;
  std::vector<Item> items_;
  std::vector<KnownFile> new_files_;
  Alphabet alphabet_ = Alphabet::dna;
  std::string first_source_;
  bool raw_ = false;
  std::size_t memory_ = 0;
  bool is_cramped_ = false;
  std::unique_ptr<SpillFile> spill_;
  std::size_t listed_bytes_ = 0;
  std::size_t held_bytes_ = 0;
};

/// About what a genome takes in memory.
constexpr std::size_t bytes_of(Position size) {
  return std::size_t{size} + 3 * std::size_t{Text::margin};
}

}  // namespace klcf
