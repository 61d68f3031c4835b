#include <set>

#include <fmt/format.h>

#include "core/assays/spelling.hpp"
#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "core/input/files/distinct_names.hpp"
#include "core/input/formats/format_detection.hpp"
#include "core/input/tables/pattern_table.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// A genome's reader will not do, since a pattern's letters may be spelt as in a table.
Oligos read_fasta(LineReader& lines, std::optional<Alphabet> asked) {
  std::vector<Heading> headings;
  std::vector<Pattern> patterns;
  RecordNames names;
  while (lines.next_line()) {
    const std::string_view line = trimmed(lines.piece());
    if (line.starts_with('>')) {
      const std::string header = lines.decode_name(trimmed(line.substr(1)));
      const std::string name(first_word(header));
      names.add(headings.emplace_back(Heading{lines.line(), name, name, header}));
      patterns.emplace_back();
      lines.hold(4 * sizeof(Heading) + 4 * header.size());
    } else if (!line.empty() && !is_comment(line)) {
      if (patterns.empty()) {
        if (spells(line, Alphabet::dna)) {
          lines.fail("sequence above the first header; give it a '>' line");
        }
        lines.warn(lines.line(), "ignored the text above the first record");
        continue;
      }
      do {
        lines.hold(2 * lines.piece().size());
        patterns.back().letters += lines.piece();
      } while (lines.next_piece());
    }
  }
  Oligos oligos;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    auto& [name, letters] = patterns[i];
    const Alphabet alphabet = asked.value_or(
        spells(letters, Alphabet::dna) || !spells(letters, Alphabet::protein) ? Alphabet::dna
                                                                              : Alphabet::protein);
    name = names.of(headings[i]);
    letters = bare_letters(letters, alphabet);
    if (const std::string stray = stray_in(letters, alphabet); letters.empty() || !stray.empty()) {
      lines.fail(headings[i].line,
                 fmt::format("{} has no sequence{}", name,
                             stray.empty() ? "" : ": " + stray + " is no letter"));
    }
    if (name.empty()) name = letters;
    oligos.all.push_back({std::move(patterns[i]), headings[i].line});
  }
  return oligos;
}

}  // namespace

Oligos read_oligos(const std::filesystem::path& path, const ReadOptions& options) {
  LineReader lines(Input(path), options);
  const std::optional<Alphabet> alphabet = options.raw ? Alphabet::bytes : options.alphabet;
  if (starts_archive(lines.preview())) {
    throw Error(fmt::format("{} is a workbook or an archive; save the patterns as CSV or FASTA",
                            lines.label()));
  }
  const SequenceFormat format = format_of(lines.preview());
  if (format == SequenceFormat::genbank || format == SequenceFormat::embl) {
    throw Error(
        fmt::format("{} is a genome; name the patterns first, as FASTA or a table", lines.label()));
  }
  Oligos oligos = format == SequenceFormat::fasta
                      ? read_fasta(lines, alphabet)
                      : read_pattern_table(lines, alphabet, options.columns);
  if (oligos.all.empty()) throw Error(fmt::format("{} has no patterns", lines.label()));
  std::set<std::string_view> names;
  Some repeated;
  for (const Oligo& oligo : oligos.all) {
    if (!names.insert(oligo.pattern.name).second) repeated.add(oligo.pattern.name);
  }
  if (repeated.count() > 0) {
    lines.warn(0, fmt::format("patterns share a name: {}", repeated.text()));
  }
  return oligos;
}

std::vector<Pattern> read_patterns(const std::filesystem::path& path, const ReadOptions& options) {
  std::vector<Pattern> patterns;
  Oligos oligos = read_oligos(path, options);
  for (Oligo& oligo : oligos.all) patterns.push_back(std::move(oligo.pattern));
  return patterns;
}

}  // namespace klcf
