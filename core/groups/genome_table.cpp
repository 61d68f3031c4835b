#include "core/groups/genome_table.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include "core/io/byte_source.hpp"
#include "core/io/file_names.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// With a point or a comma for decimals, and perhaps a percent sign.
std::optional<double> number_in(std::string_view field) {
  std::string text(trimmed(field.substr(0, field.size() - (field.ends_with('%') ? 1 : 0))));
  if (text.starts_with("\u2212")) text.replace(0, 3, "-");
  if (text.starts_with('+')) text.erase(0, 1);
  std::ranges::replace(text, ',', '.');
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || std::isnan(value)) {
    return std::nullopt;
  }
  return value;
}

bool is_blank(std::string_view field) {
  return field.empty() || is_among(field, "na n/a #n/a nan none null -");
}

}  // namespace

GenomeTable::GenomeTable(const std::filesystem::path& path, const std::vector<std::string>& names,
                         const ReadOptions& options)
    : label_(label_of(path)), options_(options), names_(names) {
  LineReader lines(Input(path), options.warning);
  rows_ = read_table(lines).rows;
  for (std::size_t i = 0; i < names.size(); ++i) by_name_.emplace(names[i], i);
  find_name_column();
  drop_head();
}

std::vector<std::size_t> GenomeTable::numeric_columns() const {
  std::vector<std::size_t> numeric;
  for (std::size_t step = 1; step < columns_; ++step) {
    const std::size_t column = (name_column_ + step) % columns_;
    const auto is_number = [&](const TableRow& row) {
      return number_in(row.field(column)).has_value();
    };
    if (std::ranges::any_of(rows_, is_number)) numeric.push_back(column);
  }
  return numeric;
}

std::optional<std::size_t> GenomeTable::column_titled(std::string_view word) const {
  for (const std::size_t column : numeric_columns()) {
    if (lowered(title(column)).find(word) != std::string::npos) return column;
  }
  return std::nullopt;
}

std::vector<std::optional<double>> GenomeTable::numbers(std::size_t column) const {
  std::vector<std::optional<double>> found(names_.size());
  for (const TableRow& row : rows_) {
    const std::string_view name = row.field(name_column_);
    const std::optional<std::size_t> genome = genome_of(name);
    if (!genome) continue;
    const std::optional<double> number = number_at(row, column);
    if (found[*genome] && found[*genome] != number) {
      fail(row, fmt::format("{} has another score above; keep one of them", name));
    }
    found[*genome] = number;
  }
  return found;
}

void GenomeTable::warn_of_gaps(const std::vector<std::optional<double>>& numbers,
                               std::string_view fate) const {
  Some strangers(10);
  for (const TableRow& row : rows_) {
    if (!genome_of(row.field(name_column_)) && !row.fields.front().starts_with('#')) {
      strangers.add(row.field(name_column_));
    }
  }
  if (strangers.count() > 0) warn("no genome is named " + strangers.text());
  Some absent(10);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (!numbers[i]) absent.add(names_[i]);
  }
  if (absent.count() > 0) warn(fmt::format("{}: {}", fate, absent.text()));
}

void GenomeTable::fail(const TableRow& row, std::string_view cause) const {
  throw Error(fmt::format("{}, line {}: {}", label_, row.line, cause));
}

void GenomeTable::warn(std::string_view message) const {
  if (options_.warning) options_.warning(fmt::format("{}: {}", label_, message));
}

/// By its name, or by its file's.
std::optional<std::size_t> GenomeTable::genome_of(std::string_view name) const {
  auto found = by_name_.find(name);
  if (found == by_name_.end()) {
    found = by_name_.find(genome_name(name.substr(name.rfind('\\') + 1)));
  }
  return found == by_name_.end() ? std::nullopt : std::optional(found->second);
}

/// The column that names the most genomes. A spreadsheet may put row numbers before it.
void GenomeTable::find_name_column() {
  std::vector<std::size_t> counts(1);
  for (const TableRow& row : rows_) {
    counts.resize(std::max(counts.size(), row.fields.size()));
    for (std::size_t c = 0; c < row.fields.size(); ++c) {
      counts[c] += genome_of(row.fields[c]) ? 1 : 0;
    }
  }
  name_column_ = std::ranges::max_element(counts) - counts.begin();
  columns_ = counts.size();
}

/// Titles and the header have no genome's name, and no number after it.
void GenomeTable::drop_head() {
  auto first = std::ranges::find_if(rows_, [&](const TableRow& row) {
    return genome_of(row.field(name_column_)) ||
           (!row.fields.front().starts_with('#') && row.fields.size() > name_column_ + 1 &&
            std::any_of(row.fields.begin() + 1, row.fields.end(), number_in));
  });
  // Some of a header's titles may be numbers, as CheckM's are. Others then stand above numbers.
  if (rows_.end() - first > 1 && !genome_of(first->field(name_column_))) {
    for (std::size_t c = name_column_ + 1; c < columns_; ++c) {
      if (is_blank(first->field(c)) || number_in(first->field(c)) ||
          !number_in(first[1].field(c))) {
        continue;
      }
      ++first;
      break;
    }
  }
  if (first != rows_.begin()) header_ = first[-1];
  rows_.erase(rows_.begin(), first);
}

std::optional<double> GenomeTable::number_at(const TableRow& row, std::size_t column) const {
  const std::string_view field = row.field(column);
  if (is_blank(field)) return std::nullopt;
  const std::optional<double> score = number_in(field);
  if (!score) fail(row, fmt::format("the score '{}' is not a number; write it as 1234.5", field));
  if (field.size() > 4 && field[field.size() - 4] == ',' && !field.starts_with('0')) {
    fail(row, fmt::format("the comma of '{}' may mark thousands or decimals; write it as 1234.5",
                          field));
  }
  return score;
}

}  // namespace klcf
