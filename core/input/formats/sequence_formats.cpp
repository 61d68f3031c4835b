#include "core/input/formats/sequence_formats.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "core/input/formats/format_detection.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// The word after the first `skipped`.
std::string_view word_at(std::string_view text, std::size_t skipped) {
  std::string_view word = first_word(text);
  while (skipped-- > 0) word = first_word({word.end(), text.end()});
  return word;
}

std::optional<std::size_t> count_in(std::string_view word) {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
  return error == std::errc() && end == word.end() ? std::optional(value) : std::nullopt;
}

/// Unlike a title, letters of a sequence must not be dropped.
bool looks_like_sequence(std::string_view line) {
  const auto only = [&](std::string_view letters) {
    return line.find_first_not_of(letters) == std::string_view::npos;
  };
  return (line.size() >= 4 && only("ACGTUNacgtun -0123456789") && !only(" -0123456789")) ||
         (line.size() >= 30 && std::ranges::all_of(line, [](unsigned char c) {
            return has_letter(Alphabet::protein, c);
          }));
}

constexpr std::string_view headless = "sequence above the first header; give it a '>' line";

/// Moves to the line that opens the first record.
void skip_title(LineReader& lines, SequenceFormat format) {
  bool warned = false;
  while (lines.next_line() && opened_by(lines.piece()) != format) {
    const std::string_view line = trimmed(lines.piece());
    if (looks_like_sequence(line)) lines.fail(headless);
    if (line.empty() || is_comment(line) || std::exchange(warned, true)) continue;
    lines.warn(lines.line(), "ignored the text above the first record");
  }
}

void parse_bare(LineReader& lines, RecordCollector& records) {
  records.start_record({});
  while (lines.next_line()) {
    const std::string_view line = records.takes_bytes() ? "" : trimmed(lines.piece());
    if (line.starts_with('>')) lines.fail(headless);
    if (!is_comment(line)) records.add_line();
  }
}

using Lengths = std::map<std::string, std::size_t, std::less<>>;

/// From the first header. Some records' lengths may have been `stated`.
void parse_fasta(LineReader& lines, RecordCollector& records, const Lengths& stated = {}) {
  const auto start = [&](std::string_view header) {
    records.start_record(header);
    if (stated.empty()) return;
    const auto length = stated.find(first_word(header));
    if (length != stated.end()) records.expect(length->second);
  };
  start(trimmed(lines.piece()).substr(1));
  while (lines.next_line()) {
    const std::string_view line = records.takes_bytes() ? lines.piece() : trimmed(lines.piece());
    if (line.starts_with('>')) {
      start(line.substr(1));
    } else if (records.takes_bytes() || !is_comment(line)) {
      records.add_line();
      records.add_lines_of_bases();
    }
  }
}

void parse_gff(LineReader& lines, RecordCollector& records) {
  Lengths stated;
  const auto note_length = [&](std::string_view line) {
    const auto end = count_in(word_at(line, 3));
    if (first_word(line) == "##sequence-region" && word_at(line, 2) == "1" && end) {
      stated.emplace(word_at(line, 1).substr(0, 256), *end);
    }
  };
  if (!skip_annotation(lines, note_length)) {
    throw Error(fmt::format("{} is GFF annotation with no ##FASTA section; give its FASTA file",
                            lines.label()));
  }
  parse_fasta(lines, records, stated);
}

/// A segment's line is S, its name, in version 2 its length, its letters, and tags.
void add_segment(LineReader& lines, RecordCollector& records) {
  const std::string_view name = word_at(lines.piece(), 1);
  std::string_view letters = word_at(lines.piece(), 2);
  if (count_in(letters)) letters = word_at(lines.piece(), 3);
  if (letters.empty() || letters == "*") {
    lines.fail(fmt::format("segment {} has no sequence; write the graph with its sequences", name));
  }
  records.start_record(name);
  for (;;) {
    records.add_letters(letters);
    if (letters.end() != lines.piece().end() || !lines.next_piece()) return;
    letters = lines.piece().substr(0, lines.piece().find('\t'));
  }
}

void parse_gfa(LineReader& lines, RecordCollector& records) {
  do {
    if (trimmed(lines.piece()).starts_with("S\t")) add_segment(lines, records);
  } while (lines.next_line());
}

/// Sequence and qualities may both be wrapped, and a line of qualities may start with '@'. Only
/// their count tells where a record ends.
void parse_fastq(LineReader& lines, RecordCollector& records) {
  const auto next_line = [&] {
    if (!lines.next_line()) lines.fail("the last FASTQ record is cut short");
  };
  do {
    const std::string_view header = trimmed(lines.piece());
    if (header.empty()) continue;
    if (!header.starts_with('@')) lines.fail("expected a FASTQ header, which starts with '@'");
    records.start_record(header.substr(1));
    std::size_t letters = 0;
    for (next_line(); !trimmed(lines.piece()).starts_with('+'); next_line()) {
      letters += records.add_line();
    }
    std::size_t qualities = 0;
    while (qualities < letters) {
      next_line();
      do {
        qualities += trimmed(lines.piece()).size();
      } while (lines.next_piece());
    }
    if (qualities > letters) lines.fail("the FASTQ qualities do not match the letters in number");
  } while (lines.next_line());
}

/// The word before or after the first of some keywords in a LOCUS or ID line.
std::string_view word_beside(std::string_view line, std::string_view keywords, int side) {
  for (std::size_t i = 2; i < 30; ++i) {
    if (!is_among(word_at(line, i), keywords)) continue;
    const std::string_view word = word_at(line, i + side);
    return word.substr(0, word.find(';'));
  }
  return {};
}

/// GenBank and EMBL: annotation, a keyword, numbered sequence lines, and "//".
void parse_flat_file(LineReader& lines, RecordCollector& records, SequenceFormat format) {
  const bool genbank = format == SequenceFormat::genbank;
  const auto next_line = [&] {
    if (!lines.next_line()) lines.fail("the last record has no closing //; is the file cut short?");
    return !trimmed(lines.piece()).starts_with("//");
  };
  const auto value = [&] {
    const std::string_view word = word_at(lines.piece(), 1);
    return std::string(word.substr(0, word.find(';')));
  };
  const auto has_keyword = [&](std::string_view keyword) {
    return lines.piece().starts_with(keyword) && first_word(lines.piece()) == keyword;
  };
  do {
    if (trimmed(lines.piece()).empty()) continue;
    if (opened_by(lines.piece()) != format) {
      lines.fail(fmt::format("expected a record that starts with {}", genbank ? "LOCUS" : "ID"));
    }
    std::string name = value();
    const auto length = count_in(word_beside(lines.piece(), "bp aa bp. aa.", -1));
    const std::string version(word_beside(lines.piece(), "sv", 1));
    std::string title;
    while (!has_keyword(genbank ? "ORIGIN" : "SQ")) {
      if (!next_line()) lines.fail(fmt::format("record {} has annotation but no sequence", name));
      // NCBI's FASTA files name a record by its versioned accession.
      if (has_keyword("VERSION") && value().size() > 1) name = value();
      if (title.empty() && has_keyword(genbank ? "DEFINITION" : "DE")) {
        title = trimmed(lines.piece().substr(first_word(lines.piece()).size()));
      }
    }
    records.start_record(name.empty() ? "" : fmt::format("{} {}", name, title), version);
    if (length) records.expect(*length);
    while (next_line()) records.add_line();
  } while (lines.next_line());
}

}  // namespace

bool skip_annotation(LineReader& lines, const std::function<void(std::string_view)>& directive) {
  while (lines.next_line()) {
    const std::string_view line = trimmed(lines.piece());
    if (line.starts_with('>')) return true;
    if (directive && line.starts_with("##")) directive(line);
  }
  return false;
}

void parse_sequences(LineReader& lines, RecordCollector& records) {
  const std::string_view preview = lines.preview();
  if (const auto what = impostor(preview, records.alphabet());
      !what.empty() && !records.takes_bytes()) {
    throw Error(fmt::format("{} is {}", lines.label(), what));
  }
  SequenceFormat format = format_of(preview);
  const bool is_table = format == SequenceFormat::gff || format == SequenceFormat::gfa;
  if (is_table && records.takes_bytes()) format = SequenceFormat::bare;
  if (format == SequenceFormat::bare) return parse_bare(lines, records);
  if (format == SequenceFormat::gff) return parse_gff(lines, records);
  if (format == SequenceFormat::gfa) return parse_gfa(lines, records);
  skip_title(lines, format);
  if (format == SequenceFormat::fasta) return parse_fasta(lines, records);
  if (format == SequenceFormat::fastq) return parse_fastq(lines, records);
  parse_flat_file(lines, records, format);
}

}  // namespace klcf
