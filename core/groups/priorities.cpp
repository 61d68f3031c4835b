#include <algorithm>
#include <charconv>
#include <cmath>
#include <unordered_map>

#include <fmt/format.h>

#include "core/io/byte_source.hpp"
#include "core/io/delimited.hpp"
#include "core/io/file_names.hpp"
#include "core/io/names.hpp"
#include "klcf/error.hpp"
#include "klcf/identity.hpp"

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

class Table {
 public:
  Table(const std::filesystem::path& path, const std::vector<std::string>& names,
        const ReadOptions& options)
      : label_(label_of(path)), options_(options), names_(names) {
    LineReader lines(Input(path), options.warning);
    rows_ = read_table(lines).rows;
    for (std::size_t i = 0; i < names.size(); ++i) by_name_.emplace(names[i], i);
    find_name_column();
    drop_head();
    find_score_column();
  }

  [[nodiscard]] std::vector<std::optional<double>> scores() const {
    std::vector<std::optional<double>> scores(names_.size());
    Some strangers(10);
    for (const TableRow& row : rows_) {
      const std::string_view name = row.field(name_column_);
      const std::optional<std::size_t> genome = genome_of(name);
      if (!genome) {
        if (!row.fields.front().starts_with('#')) strangers.add(name);
        continue;
      }
      const std::optional<double> score = score_of(row);
      if (scores[*genome] && scores[*genome] != score) {
        fail(row, fmt::format("{} has another score above; keep one of them", name));
      }
      scores[*genome] = score;
    }
    warn_of(strangers, "no genome is named");
    Some unscored(10);
    for (std::size_t i = 0; i < scores.size(); ++i) {
      if (!scores[i]) unscored.add(names_[i]);
    }
    warn_of(unscored, "the lowest priority goes to those without a score:");
    return scores;
  }

 private:
  [[noreturn]] void fail(const TableRow& row, std::string_view cause) const {
    throw Error(fmt::format("{}, line {}: {}", label_, row.line, cause));
  }

  void warn(std::string_view message) const {
    if (options_.warning) options_.warning(fmt::format("{}: {}", label_, message));
  }

  void warn_of(const Some& names, std::string_view what) const {
    if (names.count() > 0) warn(fmt::format("{} {}", what, names.text()));
  }

  /// By its name, or by its file's.
  [[nodiscard]] std::optional<std::size_t> genome_of(std::string_view name) const {
    auto found = by_name_.find(name);
    if (found == by_name_.end()) {
      found = by_name_.find(genome_name(name.substr(name.rfind('\\') + 1)));
    }
    return found == by_name_.end() ? std::nullopt : std::optional(found->second);
  }

  /// The column that names the most genomes. A spreadsheet may put row numbers before it.
  void find_name_column() {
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
  void drop_head() {
    auto first = std::ranges::find_if(rows_, [&](const TableRow& row) {
      return genome_of(row.field(name_column_)) ||
             (!row.fields.front().starts_with('#') && row.fields.size() > name_column_ + 1 &&
              std::any_of(row.fields.begin() + 1, row.fields.end(), number_in));
    });
    // Some of a header's titles may be numbers, as CheckM's are. Others then stand above numbers.
    if (rows_.end() - first > 1 && !genome_of(first->field(name_column_))) {
      for (std::size_t c = name_column_ + 1; c < columns_; ++c) {
        if (is_blank(first->field(c)) || number_in(first->field(c)) ||
            !number_in(first[1].field(c)))
          continue;
        ++first;
        break;
      }
    }
    if (first != rows_.begin()) header_ = first[-1];
    rows_.erase(rows_.begin(), first);
  }

  void find_score_column() {
    std::vector<std::size_t> numeric;  // From the one after the names, and round.
    for (std::size_t step = 1; step < columns_; ++step) {
      const std::size_t column = (name_column_ + step) % columns_;
      const auto is_number = [&](const TableRow& row) {
        return number_in(row.field(column)).has_value();
      };
      if (std::ranges::any_of(rows_, is_number)) numeric.push_back(column);
    }
    if (numeric.empty()) {
      throw Error(
          fmt::format("{} has no scores; each line needs a genome's name and a number", label_));
    }
    score_column_ = numeric.front();
    for (const std::string_view word : {"score", "priority", "quality", "completeness"}) {
      const auto named = std::ranges::find_if(numeric, [&](std::size_t column) {
        return lowered(header_.field(column)).find(word) != std::string::npos;
      });
      if (named == numeric.end()) continue;
      score_column_ = *named;
      if (word != "completeness") return;
      break;
    }
    if (numeric.size() == 1) return;
    const std::string_view title = header_.field(score_column_);
    warn(fmt::format("took the scores from column {}{}; to choose another, head it 'score'",
                     score_column_ + 1, title.empty() ? "" : fmt::format(" ({})", title)));
  }

  [[nodiscard]] std::optional<double> score_of(const TableRow& row) const {
    const std::string_view field = row.field(score_column_);
    if (is_blank(field)) return std::nullopt;
    const std::optional<double> score = number_in(field);
    if (!score) fail(row, fmt::format("the score '{}' is not a number; write it as 1234.5", field));
    if (field.size() > 4 && field[field.size() - 4] == ',' && !field.starts_with('0')) {
      fail(row, fmt::format("the comma of '{}' may mark thousands or decimals; write it as 1234.5",
                            field));
    }
    return score;
  }

  std::string label_;
  const ReadOptions& options_;
  const std::vector<std::string>& names_;
  std::unordered_map<std::string_view, std::size_t> by_name_;
  std::vector<TableRow> rows_;
  TableRow header_{};
  std::size_t columns_ = 0;
  std::size_t name_column_ = 0;
  std::size_t score_column_ = 0;
};

}  // namespace

std::vector<std::optional<double>> read_priorities(const std::filesystem::path& table,
                                                   const std::vector<std::string>& names,
                                                   const ReadOptions& options) {
  return Table(table, names, options).scores();
}

}  // namespace klcf
