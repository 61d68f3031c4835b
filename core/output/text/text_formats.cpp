#include "core/output/text/text_formats.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "core/base/sequence/text.hpp"
#include "core/base/strings/names.hpp"
#include "core/base/strings/numbers.hpp"

namespace klcf {
namespace {

/// Each after a tab. ms has a line for every letter, so they are appended at once.
void add_fields(std::string& line, std::same_as<Position> auto... numbers) {
  constexpr std::size_t digits = std::numeric_limits<Position>::digits10 + 1;
  std::array<char, sizeof...(numbers) * (1 + digits)> fields;
  char* end = fields.data();
  ((*end++ = '\t', end = std::to_chars(end, end + digits, numbers).ptr), ...);
  line.append(fields.data(), end - fields.data());
}

std::string paf_side(const Genome& genome, const RecordSpan& span) {
  const Record& record = genome.records()[span.record];
  return fmt::format("{}\t{}\t{}\t{}", printable(record.name), record.length, span.start, span.end);
}

struct PafRow {
  RecordSpan first;
  Strand strand;
  RecordSpan second;
  Position matches;
  Position columns;
  int quality;
  std::string cigar;

  [[nodiscard]] std::string text(const Genome& query, const Genome& target) const {
    return fmt::format("{}\t{}\t{}\t{}\t{}\t{}\tNM:i:{}\tcg:Z:{}\n", paf_side(query, first),
                       sign_of(strand), paf_side(target, second), matches, columns, quality,
                       columns - matches, cigar);
  }
};

/// Pages of a query's positions. append(record, positions, text) gets those of one record, counted
/// from its start.
template <class Append>
Pages position_pages(std::string head, const Genome& query, Append append) {
  const std::size_t count = divide_up(query.size(), Pages::items);
  return {std::move(head), count, [&query, count, append](std::size_t page, std::string& text) {
            const Interval positions = Interval{0, query.size()}.part(page, count);
            query.text().for_each_record(positions, [&](std::size_t r, Interval mine) {
              const Record& record = query.records()[r];
              append(record, Interval{mine.start - record.offset, mine.end - record.offset}, text);
            });
          }};
}

}  // namespace

RowSink<Match> paf_rows(const Genome& first, const Genome& second, TextSink out) {
  return [&first, &second, out = std::move(out)](const Match& match) {
    constexpr int unknown_quality = 255;
    const auto span = [&](Location place) {
      return RecordSpan{place.record, place.start, place.start + match.length};
    };
    out(PafRow{span(match.first), match.second.strand, span(match.second),
               match.length - match.mismatches, match.length, unknown_quality,
               fmt::format("{}M", match.length)}
            .text(first, second));
  };
}

void write_paf(const GenomeAlignment& alignment, const Genome& first, const Genome& second,
               const TextSink& out) {
  for (const AlignedBlock& block : alignment.blocks) {
    out(PafRow{block.first, block.strand, block.second, block.count(CigarOperation::match),
               block.columns(), block.beyond_doubt ? 60 : 0, block.cigar_text()}
            .text(first, second));
  }
}

RowSink<Site> bed_rows(const std::vector<Pattern>& patterns, TextSink out) {
  std::vector<std::string> names;
  names.reserve(patterns.size());
  for (const Pattern& pattern : patterns) names.push_back(phylip_name(pattern.name));
  return [names, out = std::move(out)](const Site& site) {
    out(fmt::format("{}\t{}\t{}\t{}\t{}\t{}\n", bed_name(site.record), site.start, site.end,
                    names[site.pattern], site.mismatches, sign_of(site.strand)));
  };
}

void write_fasta_lines(std::string_view letters, const TextSink& out) {
  std::string text;
  for (std::size_t p = 0; p < letters.size(); p += fasta_width) {
    (text += letters.substr(p, fasta_width)) += '\n';
  }
  out(text);
}

void write_fasta_record(std::string_view header, std::string_view letters, const TextSink& out) {
  out(fmt::format(">{}\n", header));
  write_fasta_lines(letters, out);
}

Pages statistics_pages(const CollectionStatistics& found, const Genome& query, bool witness) {
  const bool names_genomes = witness && found.targets.size() > 1;
  const auto add_witness = [&found, names_genomes](Position j, std::string& text) {
    const Position length = found.statistics[j];
    const Location place = found.statistics.witnesses[j];
    const auto& [genome, records] = found.targets[names_genomes ? found.genomes[j] : 0];
    append_cell(text += '\t', place.strand);
    append_cell(text += '\t', length == 0 ? std::string_view(".") : records[place.record]);
    add_fields(text, place.start, place.start + length);
    if (names_genomes) append_cell(text += '\t', length == 0 ? std::string_view(".") : genome);
  };
  const auto append = [&found, witness, add_witness](const Record& record, Interval positions,
                                                     std::string& text) {
    const std::string name = tsv_name(record.name);
    for (Position p = positions.start; p < positions.end; ++p) {
      text += name;
      add_fields(text, p, found.statistics[record.offset + p]);
      if (witness) add_witness(record.offset + p, text);
      text += '\n';
    }
  };
  return position_pages(
      fmt::format("name\tposition\tlength{}{}\n", witness ? "\tstrand\tname2\tstart2\tend2" : "",
                  names_genomes ? "\tgenome2" : ""),
      query, append);
}

Pages bedgraph_pages(const MatchingStatistics& statistics, const Genome& query) {
  // A run belongs to the page that it starts on.
  const auto append = [&statistics](const Record& record, Interval starts, std::string& text) {
    const std::string name = bed_name(phylip_name(record.name));
    const auto lengths = std::span(statistics.lengths).subspan(record.offset, record.length);
    for (Position start = starts.start; start < starts.end; ++start) {
      if (start > 0 && lengths[start - 1] == lengths[start]) continue;
      Position end = start;
      while (end < lengths.size() && lengths[end] == lengths[start]) ++end;
      text += name;
      add_fields(text, start, end, lengths[start]);
      text += '\n';
    }
  };
  return position_pages("", query, append);
}

std::string SquareText::head(const std::vector<std::string>& names) const {
  if (is_phylip) return fmt::format("{}\n", names.size());
  std::string line = "name";
  for (const std::string& name : names) (line += '\t') += tsv_name(name);
  return line + '\n';
}

// Padded, so that strict readers of PHYLIP, which take ten characters, read short names too.
std::string SquareText::row_start(std::string_view name) const {
  return is_phylip ? fmt::format("{:<10}", phylip_name(name)) : tsv_name(name);
}

Pages square_pages(const DistanceMatrix& matrix, SquareText format) {
  const Interval rows{0, static_cast<Position>(matrix.size())};
  const std::size_t count =
      std::min(matrix.size(), divide_up(matrix.size() * matrix.size(), Pages::items));
  const auto append = [&matrix, rows, count, format](std::size_t page, std::string& text) {
    const Interval mine = rows.part(page, count);
    for (std::size_t i = mine.start; i < mine.end; ++i) {
      text += format.row_start(matrix.names()[i]);
      for (std::size_t j = 0; j < matrix.size(); ++j) {
        append_real(text += format.separator(), matrix.at(i, j));
      }
      text += '\n';
    }
  };
  return {format.head(matrix.names()), count, append};
}

}  // namespace klcf
