// The tables that say which genomes should be representatives.
#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "core/groups/genome_table.hpp"
#include "core/io/byte_source.hpp"
#include "klcf/error.hpp"
#include "klcf/identity.hpp"

namespace klcf {
namespace {

std::size_t score_column(const GenomeTable& table) {
  const std::vector<std::size_t> numeric = table.numeric_columns();
  if (numeric.empty()) {
    throw Error(fmt::format("{} has no scores; each line needs a genome's name and a number",
                            table.label()));
  }
  for (const std::string_view word : {"score", "priority", "quality"}) {
    if (const auto named = table.column_titled(word)) return *named;
  }
  const std::size_t column = table.column_titled("completeness").value_or(numeric.front());
  if (numeric.size() == 1) return column;
  const std::string_view title = table.title(column);
  table.warn(fmt::format("took the scores from column {}{}; {}", column + 1,
                         title.empty() ? "" : fmt::format(" ({})", title),
                         table.column_titled("contamination")
                             ? "--quality would count the contamination too"
                             : "to choose another, head it 'score'"));
  return column;
}

}  // namespace

std::vector<std::optional<double>> read_priorities(const std::filesystem::path& table,
                                                   const std::vector<std::string>& names,
                                                   const ReadOptions& options) {
  const GenomeTable rows(table, names, options);
  std::vector<std::optional<double>> scores = rows.numbers(score_column(rows));
  rows.warn_of_gaps(scores, "the lowest priority goes to those without a score");
  return scores;
}

std::vector<std::optional<Quality>> read_qualities(const std::filesystem::path& table,
                                                   const std::vector<std::string>& names,
                                                   const ReadOptions& options) {
  const GenomeTable rows(table, names, options);
  const auto column = [&](std::string_view title) {
    if (const auto found = rows.column_titled(title)) return rows.numbers(*found);
    throw Error(
        fmt::format("{} has no column of {}; --quality takes a table of CheckM or dRep, and "
                    "--priority any scores",
                    rows.label(), title));
  };
  std::vector<std::optional<double>> completeness = column("completeness");
  const std::vector<std::optional<double>> contamination = column("contamination");
  std::vector<std::optional<Quality>> qualities(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!contamination[i]) completeness[i].reset();
    if (!completeness[i]) continue;
    const Quality quality{completeness[i].value_or(0), contamination[i].value_or(0)};
    // CheckM's contamination can pass 100.
    if (quality.completeness < 0 || quality.completeness > 100 || quality.contamination < 0) {
      throw Error(fmt::format(
          "{}: {} has a completeness of {} and a contamination of {}; both are percentages",
          rows.label(), names[i], quality.completeness, quality.contamination));
    }
    qualities[i] = quality;
  }
  if (std::ranges::none_of(qualities, &std::optional<Quality>::has_value)) {
    throw Error(fmt::format("{} has the quality of none of the genomes, such as {}", rows.label(),
                            names.empty() ? "" : names[0]));
  }
  rows.warn_of_gaps(completeness, "those without a quality come last, and fail any filter");
  return qualities;
}

std::vector<std::size_t> read_representatives(const std::filesystem::path& table,
                                              const std::vector<std::string>& names,
                                              const ReadOptions& options) {
  LineReader lines(Input(table), options.warning);
  std::optional<std::size_t> column;
  std::set<std::string, std::less<>> listed;
  for (const TableRow& row : read_table(lines).rows) {
    if (column) listed.emplace(row.field(*column));
    for (std::size_t c = 0; !column && c < row.fields.size(); ++c) {
      if (is_among(row.fields[c], "representative")) column = c;
    }
  }
  if (!column) {
    throw Error(fmt::format(
        "{} has no column of representatives; --keep takes an earlier result of klcf cluster",
        lines.label()));
  }
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (listed.contains(trimmed(tsv_name(names[i])))) kept.push_back(i);
  }
  if (kept.empty()) lines.warn(0, "none of its representatives is among the inputs");
  return kept;
}

}  // namespace klcf
