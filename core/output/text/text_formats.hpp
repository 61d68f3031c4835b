// The results that are no plain table: other programs' formats, and those so long that threads
// share the formatting. docs/commands.md describes them.
#pragma once

#include <string_view>
#include <vector>

#include "core/base/strings/pages.hpp"
#include "core/output/text/columns.hpp"
#include "klcf/alignment.hpp"
#include "klcf/distances.hpp"
#include "klcf/patterns.hpp"

namespace klcf {

/// In both, the first genome is the query.
RowSink<Match> paf_rows(const Genome& first, const Genome& second, TextSink out);
void write_paf(const GenomeAlignment& alignment, const Genome& first, const Genome& second,
               const TextSink& out);

RowSink<Site> bed_rows(const std::vector<Pattern>& patterns, TextSink out);

inline constexpr std::size_t fasta_width = 80;
void write_fasta_lines(std::string_view letters, const TextSink& out);
/// The header is written as it is.
void write_fasta_record(std::string_view header, std::string_view letters, const TextSink& out);

/// With more than one target, a witness names its genome.
Pages statistics_pages(const CollectionStatistics& found, const Genome& query, bool witness);

/// One line for each run of equal lengths.
Pages bedgraph_pages(const MatchingStatistics& statistics, const Genome& query);

/// The parts of a square of all pairs: PHYLIP's, or a table with a header row.
struct SquareText {
  [[nodiscard]] std::string head(const std::vector<std::string>& names) const;
  [[nodiscard]] std::string row_start(std::string_view name) const;
  [[nodiscard]] char separator() const { return is_phylip ? ' ' : '\t'; }

  bool is_phylip;
};

Pages square_pages(const DistanceMatrix& matrix, SquareText format);

}  // namespace klcf
