#pragma once

#include <optional>
#include <unordered_set>
#include <vector>

#include "core/base/sequence/genome_builder.hpp"
#include "core/base/strings/names.hpp"
#include "core/input/formats/genome_reader.hpp"
#include "core/input/formats/line_reader.hpp"

namespace klcf {

/// Gathers what a parser finds: cleans the sequence lines, settles the file's alphabet, and holds
/// every letter to it.
class RecordCollector {
 public:
  /// What each builder holds.
  enum class Unit : std::uint8_t { file, record, excerpt };
  struct Pending {
    GenomeBuilder builder;
    Heading heading;
    bool goes_on = false;  ///< It is a later excerpt of its record.
  };
  using Sink = std::function<void(std::span<Pending>, Alphabet)>;

  /// A genome that fills the file gets room for `expected` letters at once.
  RecordCollector(LineReader& lines, const ReadRequest& request, Unit unit, const Sink& sink,
                  std::size_t expected);

  /// The header's first word is the name. If it has none, one is made up from the genome's.
  void start_record(std::string_view header, std::string_view version = {});
  /// The file says that the record has this many letters.
  void expect(std::size_t letters) { stated_ = letters; }
  /// Adds the letters of the current line, and returns how many characters it had.
  std::size_t add_line();
  /// The same for a part of it.
  void add_letters(std::string_view piece);
  /// Adds any that follow it.
  void add_lines_of_bases();

  void finish();

  /// Once it is known.
  [[nodiscard]] std::optional<Alphabet> alphabet() const { return alphabet_; }
  /// Whether every byte of a sequence line is a letter, so that there are no comments.
  [[nodiscard]] bool takes_bytes() const { return alphabet_ == Alphabet::bytes; }

 private:
  /// The first letter of the file that DNA lacks.
  struct Stray {
    std::size_t line;
    unsigned char letter;
    bool in_protein = false;  ///< Its record looks like one.
    std::string record{};
  };

  void append(std::string_view letters);
  void check_length();
  void end_part();
  void settle_alphabet();
  void deliver();

  LineReader& lines_;
  const ReadRequest& request_;
  Unit unit_;
  const Sink& sink_;
  std::size_t expected_;
  std::optional<Alphabet> alphabet_;
  LetterCensus census_;
  std::vector<Pending> pending_;  // Letters wait here until the alphabet is known.
  std::size_t records_ = 0;
  std::size_t letters_ = 0;
  std::size_t held_bytes_ = 0;
  std::size_t gaps_ = 0;
  bool has_stars_ = false;  // They end a protein, and are gaps in DNA.
  std::optional<Stray> stray_;
  std::optional<std::string> dna_record_;  // The first record that is surely DNA.
  std::string cleaned_;

  std::optional<std::size_t> stated_;
  std::size_t record_start_ = 0;  // The letters and gaps before the latest record.
  Some misstated_;
  std::unordered_set<std::size_t> name_hashes_;
  Some repeated_names_;
};

}  // namespace klcf
