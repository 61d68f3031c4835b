#pragma once

#include <unordered_map>

#include "core/input/tables/sheet.hpp"

namespace klcf {

/// With a point or a comma for decimals, and perhaps a percent sign.
std::optional<double> number_in(std::string_view field);
/// As a table says that it has no value.
bool is_no_value(std::string_view field);

/// A user's table with a row for each genome, which is known by its name or by its file's.
class GenomeTable {
 public:
  GenomeTable(const std::filesystem::path& path, const std::vector<std::string>& names,
              const ReadOptions& options);

  [[nodiscard]] const Sheet& sheet() const { return sheet_; }
  [[nodiscard]] std::size_t name_column() const { return name_column_; }
  [[nodiscard]] std::optional<std::size_t> genome_of(std::string_view name) const;
  /// Those with a number, less that of the names.
  [[nodiscard]] Sheet::Columns numeric_columns(const Sheet::Test& test) const;

  using Numbers = std::vector<std::optional<double>>;
  /// By genome, from the column that is given for its row. Throws Error on what is no number, and
  /// on two different ones.
  [[nodiscard]] Numbers numbers(const std::function<std::size_t(const TableRow&)>& column_of) const;
  /// Of the rows that name no genome, and of the genomes that lack a value.
  void warn_of_gaps(const std::function<bool(std::size_t genome)>& has_value,
                    std::string_view fate) const;

 private:
  [[nodiscard]] bool is_header(const TableRow& row) const;
  [[nodiscard]] std::size_t find_name_column() const;

  const std::vector<std::string>& names_;
  std::unordered_map<std::string, std::size_t> by_name_;
  LineReader lines_;
  Sheet sheet_;
  std::size_t name_column_ = 0;
};

}  // namespace klcf
