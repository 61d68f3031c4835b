// Names in results and messages. One can hold any character, so each format makes it safe.
#pragma once

#include <string>
#include <string_view>

#include "klcf/genome.hpp"

namespace klcf {

/// One line of valid UTF-8: each control character becomes '_'.
std::string printable(std::string_view name);

/// Also, a name that a spreadsheet would read as a formula or as an open quote gets a leading '_'.
std::string tsv_name(std::string_view name);

/// Also, each space becomes '_'. Names that differ here differ in every format.
std::string phylip_name(std::string_view name);

std::string spelt_name(std::string_view name, NameSpelling spelling);

/// For the first column of BED: bedtools takes a line for a header if it starts as one does. Such a
/// name gets a leading '_'.
bool passes_for_bed_header(std::string_view name);
std::string bed_name(std::string_view name);
/// Printable, and in quotes if Newick gives any of its characters a meaning.
std::string newick_name(std::string_view name);

/// Printable, with the characters of markup escaped.
std::string xml_text(std::string_view name);

void replace_all(std::string& text, std::string_view from, std::string_view to);

/// With ASCII letters in lower case.
std::string lowered(std::string_view text);

/// Whether a word, in either case, is one of some in lower case that spaces separate.
bool is_among(std::string_view word, std::string_view words);

/// Whether a text holds one of such words, even as part of another.
bool has_any_of(std::string_view text, std::string_view words);

/// The fewest letters to add, drop or change, with a common start counting as nearly equal.
std::size_t typing_distance(std::string_view typed, std::string_view name);

/// Things for a message, which names the first few and counts the rest.
class Some {
 public:
  explicit Some(std::size_t most = 3, std::string_view separator = ", ")
      : most_(most), separator_(separator) {}

  void add(std::string_view name);
  [[nodiscard]] std::size_t count() const { return count_; }
  /// Whether further ones are only counted.
  [[nodiscard]] bool is_full() const { return count_ >= most_; }
  /// "a, b, c and 2 more"
  [[nodiscard]] std::string text() const;

 private:
  std::size_t most_;
  std::string_view separator_;
  std::size_t count_ = 0;
  std::string first_;
};

}  // namespace klcf
