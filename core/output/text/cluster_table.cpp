// The last column says, on every row, what a later week must know. So the table stays a plain one,
// which a spreadsheet may sort or filter.
#include "core/output/text/cluster_table.hpp"

#include <algorithm>
#include <charconv>
#include <set>
#include <sstream>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "core/base/strings/option_names.hpp"
#include "core/input/tables/sheet.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// As in "max_snps=5,10 last=7,4 reference=0123456789abcdef:name".
std::string made_with(const SnpClusters& clusters) {
  Some thresholds(clusters.levels.size(), ",");
  Some last(clusters.levels.size(), ",");
  for (const SnpClusters::Level& level : clusters.levels) {
    thresholds.add(std::to_string(level.max_snps));
    last.add(std::to_string(level.last_number));
  }
  return fmt::format("max_snps={} last={} reference={}:{}", thresholds.text(), last.text(),
                     clusters.reference_digest, clusters.reference);
}

/// Returns whether the text is what made_with() gives for as many levels.
bool take_made_with(std::string_view text, SnpClusters& clusters) {
  std::istringstream words{std::string(text)};
  for (const auto field : {&SnpClusters::Level::max_snps, &SnpClusters::Level::last_number}) {
    words.ignore(std::ssize(text), '=');
    for (SnpClusters::Level& level : clusters.levels) (words >> level.*field).ignore();
  }
  std::getline(std::getline(words.ignore(std::ssize(text), '='), clusters.reference_digest, ':'),
               clusters.reference);
  return made_with(clusters) == text;
}

}  // namespace

ClusterTable::ClusterTable(const SnpClusters& clusters) {
  const auto heading = [&](std::string_view word,
                           const SnpClusters::Level& level) -> const std::string& {
    return texts_.emplace_back(clusters.levels.size() == 1
                                   ? std::string(word)
                                   : fmt::format("{}_{}", word, level.max_snps));
  };
  columns_.add("name", [&clusters](std::size_t g) { return std::string_view(clusters.names[g]); });
  for (const SnpClusters::Level& level : clusters.levels) {
    columns_.add(heading("cluster", level), [&level](std::size_t g) {
      return level.numbers[g] == 0 ? MaybeCount() : level.numbers[g];
    });
  }
  for (const SnpClusters::Level& level : clusters.levels) {
    if (level.changes.empty()) continue;
    columns_.add(heading("change", level), [&level](std::size_t g) {
      return level.numbers[g] == 0 ? std::string_view(".") : name_of(level.changes[g]);
    });
  }
  columns_.add("made_with", [text = std::string_view(texts_.emplace_back(made_with(clusters)))](
                                std::size_t) { return text; });
}

void write_snp_clusters(const SnpClusters& clusters, const TextSink& out) {
  const ClusterTable table(clusters);
  const RowSink<std::size_t> rows = tsv_rows(table.columns(), out);
  for (std::size_t g = 0; g < clusters.names.size(); ++g) rows(g);
}

SnpClusters read_snp_clusters(const std::filesystem::path& table, const ReadOptions& options) {
  LineReader lines(Input(table), options);
  Sheet sheet(lines, {}, [](const TableRow& row) { return row.fields.size() > 1; });
  sheet.find_header(
      [](const TableRow& row) { return std::ranges::count(row.fields, "name", lowered) > 0; });
  const Sheet::Columns names = sheet.columns(sheet.headed("name"));
  const Sheet::Columns origin = sheet.columns(sheet.headed("made_with"));
  Sheet::Columns numbers = sheet.columns([&](std::size_t c) {
    const std::string heading = sheet.heading(c);
    return heading == "cluster" ||
           (heading.starts_with("cluster_") &&
            heading.find_first_not_of("0123456789", 8) == std::string::npos);
  });
  // By threshold, wherever a spreadsheet has moved them.
  std::ranges::sort(numbers, {}, [&](std::size_t c) {
    return std::pair(sheet.heading(c).size(), sheet.heading(c));
  });
  if (names.empty() || numbers.empty() || sheet.rows.empty()) {
    throw Error(fmt::format(
        "{} has no names with clusters; --keep takes an earlier --clusters of klcf snps",
        lines.label()));
  }
  SnpClusters clusters{.levels = std::vector<SnpClusters::Level>(numbers.size()),
                       .source = lines.label()};
  const std::string_view text = origin.empty() ? "" : sheet.rows[0].field(origin[0]);
  if (origin.empty()) {
    lines.warn(0,
               "it does not say what it was made with, so see that the reference and the "
               "thresholds are the same");
  } else if (!take_made_with(text, clusters)) {
    lines.fail(sheet.rows[0].line,
               "made_with does not fit the columns of clusters; give the file as klcf wrote it");
  }
  std::set<std::string_view> seen;
  for (const TableRow& row : sheet.rows) {
    if (!seen.insert(row.field(names[0])).second ||
        (!origin.empty() && row.field(origin[0]) != text)) {
      lines.fail(row.line,
                 "this row repeats a name, or is of another run; give the file as klcf wrote it");
    }
    clusters.names.emplace_back(row.field(names[0]));
    for (std::size_t l = 0; l < numbers.size(); ++l) {
      const std::string_view cell = row.field(numbers[l]);
      std::size_t number = 0;
      const auto [end, error] = std::from_chars(cell.begin(), cell.end(), number);
      const std::string_view rest(end, cell.end());
      // A program that took the dots for missing values writes 3 as 3.0.
      if (error == std::errc() ? !rest.empty() && rest != ".0"
                               : !cell.empty() && !is_among(cell, ". nan na")) {
        lines.fail(row.line, fmt::format("'{}' is no cluster's number", cell));
      }
      clusters.levels[l].numbers.push_back(number);
      clusters.levels[l].last_number = std::max(clusters.levels[l].last_number, number);
    }
  }
  return clusters;
}

}  // namespace klcf
