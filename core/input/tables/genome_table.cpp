#include "core/input/tables/genome_table.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "core/input/formats/file_names.hpp"

namespace klcf {
namespace {

constexpr std::string_view name_headings =
    "name genome bin bin_id user_genome sample sample_id isolate strain id accession file";

std::unordered_map<std::string, std::size_t> numbered(const std::vector<std::string>& names) {
  std::unordered_map<std::string, std::size_t> numbers;
  for (std::size_t i = 0; i < names.size(); ++i) numbers.emplace(names[i], i);
  for (std::size_t i = 0; i < names.size(); ++i) numbers.emplace(phylip_name(trimmed(names[i])), i);
  return numbers;
}

}  // namespace

std::optional<double> number_in(std::string_view field) {
  std::string text(trimmed(field.substr(0, field.size() - (field.ends_with('%') ? 1 : 0))));
  if (text.starts_with("\u2212")) text.replace(0, 3, "-");
  if (text.starts_with('+')) text.erase(0, 1);
  std::ranges::replace(text, ',', '.');
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const bool is_whole = error == std::errc() && end == text.data() + text.size();
  return is_whole && !std::isnan(value) ? std::optional(value) : std::nullopt;
}

bool is_no_value(std::string_view field) {
  return field.empty() || is_among(field, "na n/a #n/a nan none null - .");
}

GenomeTable::GenomeTable(const std::filesystem::path& path, const std::vector<std::string>& names,
                         const ReadOptions& options)
    : names_(names),
      by_name_(numbered(names)),
      lines_(Input(path), options),
      sheet_(lines_, options.columns,
             [this](const TableRow& row) { return genome_of(row.field(0)).has_value(); }) {
  if (!sheet_.find_header(std::bind_front(&GenomeTable::is_header, this))) {
    // Titles, and a header with unknown words, have no genome's name and no number.
    sheet_.drop_head(std::ranges::find_if(sheet_.rows,
                                          [&](const TableRow& row) {
                                            return std::ranges::any_of(
                                                row.fields, [&](const std::string& cell) {
                                                  return genome_of(cell) || number_in(cell);
                                                });
                                          }) -
                     sheet_.rows.begin());
  }
  name_column_ = find_name_column();
}

/// Some of CheckM's headings are numbers, as a genome's name may be.
bool GenomeTable::is_header(const TableRow& row) const {
  bool has_heading = false;
  for (const std::string& cell : row.fields) {
    if (genome_of(cell) && (!number_in(cell) || &cell == row.fields.data())) return false;
    has_heading = has_heading || is_among(cell, name_headings) ||
                  has_any_of(cell, "completeness score priority");
  }
  return has_heading && row.fields.size() > 1;
}

std::size_t GenomeTable::find_name_column() const {
  std::vector<std::ptrdiff_t> counts;
  const Sheet::Columns naming = sheet_.columns([&](std::size_t c) {
    return counts.emplace_back(std::ranges::count_if(sheet_.rows, [&](const TableRow& row) {
      return genome_of(row.field(c)).has_value();
    })) > 0;
  });
  // Row numbers and counts may pass for names that are numbers.
  Sheet::Columns best = Sheet::narrowed(
      naming, {[&](std::size_t c) {
                 return sheet_.headed(name_headings)(c) || !number_in(sheet_.rows.back().field(c));
               },
               [&](std::size_t c) { return counts[c] == std::ranges::max(counts); },
               sheet_.headed(name_headings)});
  // A name and a path may say the same.
  std::erase_if(best, [&, first = best.empty() ? 0 : best[0]](std::size_t c) {
    return c != first && std::ranges::all_of(sheet_.rows, [&](const TableRow& row) {
             return genome_of(row.field(c)) == genome_of(row.field(first));
           });
  });
  if (sheet_.header.fields.empty() && !best.empty() && best[0] == 0) best.resize(1);
  return sheet_.choose(ColumnRole::name, best).value_or(0);
}

std::optional<std::size_t> GenomeTable::genome_of(std::string_view name) const {
  if (const auto found = by_name_.find(std::string(name)); found != by_name_.end()) {
    return found->second;
  }
  if (name.empty()) return std::nullopt;
  auto found = by_name_.find(phylip_name(name));
  if (found == by_name_.end()) {
    found = by_name_.find(phylip_name(genome_name(name.substr(name.rfind('\\') + 1))));
  }
  return found == by_name_.end() ? std::nullopt : std::optional(found->second);
}

Sheet::Columns GenomeTable::numeric_columns(const Sheet::Test& test) const {
  return sheet_.columns([&](std::size_t c) {
    return c != name_column_ && test(c) &&
           std::ranges::any_of(sheet_.rows, [&](const TableRow& row) {
             return number_in(row.field(c)).has_value();
           });
  });
}

GenomeTable::Numbers GenomeTable::numbers(
    const std::function<std::size_t(const TableRow&)>& column_of) const {
  Numbers found(names_.size());
  for (const TableRow& row : sheet_.rows) {
    const std::optional genome = genome_of(row.field(name_column_));
    if (!genome) continue;
    const std::string_view field = row.field(column_of(row));
    const std::optional number = number_in(field);
    if (!number && !is_no_value(field)) {
      lines_.fail(row.line,
                  fmt::format("the score '{}' is not a number; write it as 1234.5", field));
    }
    if (field.size() > 4 && field[field.size() - 4] == ',' && !field.starts_with('0')) {
      lines_.fail(
          row.line,
          fmt::format("the comma of '{}' may mark thousands or decimals; write it as 1234.5",
                      field));
    }
    if (found[*genome] && found[*genome] != number) {
      lines_.fail(row.line,
                  fmt::format("{} has another score above; keep one of them", names_[*genome]));
    }
    found[*genome] = number;
  }
  return found;
}

void GenomeTable::warn_of_gaps(const std::function<bool(std::size_t)>& has_value,
                               std::string_view fate) const {
  Some strangers(10);
  for (const TableRow& row : sheet_.rows) {
    if (!genome_of(row.field(name_column_))) strangers.add(row.field(name_column_));
  }
  if (strangers.count() > 0) lines_.warn(0, "no genome is named " + strangers.text());
  Some absent(10);
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (!has_value(i)) absent.add(names_[i]);
  }
  if (absent.count() > 0) lines_.warn(0, fmt::format("{}: {}", fate, absent.text()));
}

}  // namespace klcf
