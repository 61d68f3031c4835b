// The tables that say which genomes should be representatives.
#include <algorithm>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "core/base/strings/option_names.hpp"
#include "core/input/tables/genome_table.hpp"
#include "klcf/error.hpp"
#include "klcf/identity.hpp"

namespace klcf {
namespace {

std::size_t score_column(const GenomeTable& table) {
  const Sheet& sheet = table.sheet();
  const Sheet::Columns numeric = table.numeric_columns([](std::size_t) { return true; });
  const std::optional column = sheet.choose(
      ColumnRole::score,
      Sheet::narrowed(numeric,
                      {sheet.headed("score"), sheet.mentions("score"), sheet.mentions("priority"),
                       sheet.mentions("quality"), sheet.headed("completeness"),
                       [&](std::size_t c) { return c > table.name_column(); }}));
  if (!column) {
    sheet.ask("has no scores, and each line needs a genome's name and a number", ColumnRole::score);
  }
  if (numeric.size() > 1 && !sheet.named(ColumnRole::score) &&
      !sheet.mentions("score priority quality")(*column)) {
    sheet.lines.warn(0,
                     fmt::format("took the scores from {}; --columns score=COLUMN takes others{}",
                                 sheet.describe(*column),
                                 table.numeric_columns(sheet.mentions("contamination")).empty()
                                     ? ""
                                     : ", and --quality would count the contamination too"));
  }
  return *column;
}

GenomeTable::Numbers percentages(const GenomeTable& table, ColumnRole role) {
  const Sheet& sheet = table.sheet();
  const Sheet::Columns found = Sheet::narrowed(table.numeric_columns(sheet.mentions(name_of(role))),
                                               {sheet.headed(name_of(role))});
  // With both of its models, CheckM2 says on each row which one holds.
  const Sheet::Columns model = sheet.columns(sheet.headed("completeness_model_used"));
  if (found.size() == 2 && !model.empty() && role == ColumnRole::completeness &&
      !sheet.named(role)) {
    return table.numbers([&](const TableRow& row) {
      const std::string_view kind =
          has_any_of(row.field(model[0]), "specific") ? "specific" : "general";
      return sheet.choose(role, Sheet::narrowed(found, {sheet.mentions(kind)})).value_or(0);
    });
  }
  if (const std::optional column = sheet.choose(role, found)) {
    return table.numbers([&](const TableRow&) { return *column; });
  }
  sheet.ask(fmt::format("has no column of {}, as the tables of CheckM and dRep do (--priority "
                        "takes any scores)",
                        name_of(role)),
            role);
}

}  // namespace

std::vector<std::optional<double>> read_priorities(const std::filesystem::path& table,
                                                   const std::vector<std::string>& names,
                                                   const ReadOptions& options) {
  const GenomeTable rows(table, names, options);
  GenomeTable::Numbers scores =
      rows.numbers([column = score_column(rows)](const TableRow&) { return column; });
  rows.warn_of_gaps([&](std::size_t i) { return scores[i].has_value(); },
                    "the lowest priority goes to those without a score");
  return scores;
}

std::vector<std::optional<Quality>> read_qualities(const std::filesystem::path& table,
                                                   const std::vector<std::string>& names,
                                                   const ReadOptions& options) {
  const GenomeTable rows(table, names, options);
  const GenomeTable::Numbers completeness = percentages(rows, ColumnRole::completeness);
  const GenomeTable::Numbers contamination = percentages(rows, ColumnRole::contamination);
  std::vector<std::optional<Quality>> qualities(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!completeness[i] || !contamination[i]) continue;
    const Quality& quality =
        qualities[i].emplace(Quality{completeness[i].value_or(0), contamination[i].value_or(0)});
    // CheckM's contamination can pass 100.
    if (quality.completeness < 0 || quality.completeness > 100 || quality.contamination < 0) {
      throw Error(fmt::format(
          "{}: {} has a completeness of {} and a contamination of {}; both are percentages",
          label_of(table), names[i], quality.completeness, quality.contamination));
    }
  }
  if (std::ranges::none_of(qualities, &std::optional<Quality>::has_value)) {
    rows.sheet().ask(
        "has the quality of none of the genomes, such as " + (names.empty() ? "" : names[0]),
        ColumnRole::name);
  }
  rows.warn_of_gaps([&](std::size_t i) { return qualities[i].has_value(); },
                    "those without a quality come last, and fail any filter");
  return qualities;
}

EarlierClusters read_clusters(const std::filesystem::path& table,
                              const std::vector<std::string>& names, const ReadOptions& options) {
  const GenomeTable rows(table, names, {.warning = options.warning, .memory = options.memory});
  const Sheet& sheet = rows.sheet();
  const Sheet::Columns column = sheet.columns(sheet.headed("representative"));
  if (column.empty()) {
    throw Error(fmt::format(
        "{} has no column of representatives; --keep takes an earlier result of klcf cluster",
        label_of(table)));
  }
  EarlierClusters earlier{{}, std::vector<std::string>(names.size())};
  for (const TableRow& row : sheet.rows) {
    const std::optional kept = rows.genome_of(row.field(column[0]));
    if (kept) earlier.keep.push_back(*kept);
    if (const std::optional member = rows.genome_of(row.field(rows.name_column()))) {
      earlier.representatives[*member] = kept ? names[*kept] : row.field(column[0]);
    }
  }
  std::ranges::sort(earlier.keep);
  earlier.keep.erase(std::unique(earlier.keep.begin(), earlier.keep.end()), earlier.keep.end());
  if (earlier.keep.empty()) sheet.lines.warn(0, "none of its representatives is among the inputs");
  return earlier;
}

std::vector<std::size_t> read_representatives(const std::filesystem::path& table,
                                              const std::vector<std::string>& names,
                                              const ReadOptions& options) {
  return read_clusters(table, names, options).keep;
}

}  // namespace klcf
