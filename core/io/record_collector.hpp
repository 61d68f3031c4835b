#pragma once

#include <deque>
#include <optional>

#include "core/io/genome_reader.hpp"
#include "core/io/line_reader.hpp"
#include "core/sequence/genome_builder.hpp"

namespace klcf {

/// Turns what a parser finds into genomes: cleans the sequence lines, settles the file's alphabet,
/// and holds every letter to it.
class RecordCollector {
 public:
  /// A genome that fills the file gets room for `expected` letters at once.
  RecordCollector(LineReader& lines, const ReadRequest& request, const GenomeSink& sink,
                  std::size_t expected);

  /// An empty name is made up from the genome's.
  void start_record(std::string_view name);
  /// Adds the letters of the current line, and returns how many characters it had.
  std::size_t add_line();
  void finish();

  void warn(std::string_view message) const;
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
  struct Pending {
    GenomeBuilder builder;
    std::size_t line;
  };

  void add_piece(std::string_view piece);
  void append(std::string_view letters);
  void end_record();
  void settle_alphabet();
  void deliver();

  LineReader& lines_;
  const ReadRequest& request_;
  const GenomeSink& sink_;
  std::size_t expected_;
  std::optional<Alphabet> alphabet_;
  LetterCensus census_;
  std::deque<Pending> pending_;  // Genomes wait here until the alphabet is known.
  std::size_t records_ = 0;
  std::size_t letters_ = 0;
  std::size_t held_bytes_ = 0;
  std::size_t gaps_ = 0;
  std::optional<Stray> stray_;
  std::optional<std::string> dna_record_;  // The first record that is surely DNA.
  std::string cleaned_;
};

}  // namespace klcf
