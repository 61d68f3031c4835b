#pragma once

#include <memory>
#include <variant>

#include "core/inputs/sequence_file.hpp"
#include "core/io/spill_file.hpp"
#include "core/screen/sketch.hpp"
#include "core/store/known_files.hpp"
#include "core/store/run.hpp"
#include "klcf/collection.hpp"

namespace klcf {

using SharedText = std::shared_ptr<const Text>;

SharedText text_of(Genome genome);

/// The checked genomes of a collection, and where each one's letters are to be had.
class Catalog {
 public:
  /// A genome that has a file to itself is read from it again.
  using InFile = std::shared_ptr<const SequenceFile>;
  /// One from a pipe, or from among many in a file, is set aside in the spill file.
  struct Spilled {
    std::uint64_t offset;
    std::vector<Position> bounds;
  };
  /// For the aligner, which needs no more than this.
  using Packed = std::shared_ptr<const DoubleStrand>;
  using Place = std::variant<SharedText, InFile, Spilled, Packed>;

  /// Names that can be read again are not held.
  using RecordNames = std::variant<std::vector<std::string>, InFile>;

  static std::vector<std::string> names_in(const Genome& genome);

  /// Throws Error, naming this source and the first, if the alphabet is not that of the others.
  void add(std::string name, const std::string& source, Alphabet alphabet, Roster::Entry entry,
           Place place, RecordNames records);
  /// Of the genome that was added last, which has a file to itself: a sketch, if one was made, and
  /// the file's stamp, if a store should learn it.
  void describe_file(Sketch sketch, std::optional<KnownFile> stamp);
  /// The genomes so far are the queries.
  void end_queries() { roster_.queries = roster_.size(); }

  /// Copies the letters to the spill file. One thread at a time.
  Spilled spill(const Text& text);
  void set_raw(bool raw) { raw_ = raw; }

  [[nodiscard]] const Roster& roster() const { return roster_; }
  [[nodiscard]] Alphabet alphabet() const { return alphabet_; }
  [[nodiscard]] const std::string& first_source() const { return first_source_; }
  [[nodiscard]] bool has_file(Member member) const { return has_file_[member]; }
  [[nodiscard]] const Sketch& sketch(Member member) const { return sketches_[member]; }
  [[nodiscard]] std::span<const KnownFile> new_files() const { return new_files_; }
  /// Of the genomes that it holds in memory, and of the list itself.
  [[nodiscard]] std::size_t resident_bytes() const { return resident_bytes_; }

  /// Throws Error if the genome's file has changed. Threads may call it at once.
  [[nodiscard]] SharedText load(Member member) const;
  [[nodiscard]] Packed load_packed(Member member) const;
  /// With its records' names.
  [[nodiscard]] Genome genome(Member member) const;

 private:
  [[nodiscard]] Genome read_again(Member member, const SequenceFile& file) const;

  Roster roster_;
  std::vector<Place> places_;
  std::vector<RecordNames> record_names_;
  std::vector<bool> has_file_;
  std::vector<Sketch> sketches_;
  std::vector<KnownFile> new_files_;
  Alphabet alphabet_ = Alphabet::dna;
  std::string first_source_;
  bool raw_ = false;
  std::unique_ptr<SpillFile> spill_;
  std::size_t resident_bytes_ = 0;
};

/// About what a genome takes in memory.
constexpr std::size_t bytes_of(Position size) {
  return std::size_t{size} + 3 * std::size_t{Text::margin};
}

}  // namespace klcf
