#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/io/delimited.hpp"
#include "core/io/names.hpp"
#include "klcf/genome.hpp"

namespace klcf {

/// A user's table with a row of numbers for each genome. It finds the column of names, and the
/// header if there is one.
class GenomeTable {
 public:
  GenomeTable(const std::filesystem::path& path, const std::vector<std::string>& names,
              const ReadOptions& options);

  /// Those with a number, from the one after the names and round.
  [[nodiscard]] std::vector<std::size_t> numeric_columns() const;
  [[nodiscard]] std::string_view title(std::size_t column) const { return header_.field(column); }
  /// The first numeric column with this word in its title, in either case.
  [[nodiscard]] std::optional<std::size_t> column_titled(std::string_view word) const;

  /// A column by genome. Throws Error on what is no number, and on two different ones.
  [[nodiscard]] std::vector<std::optional<double>> numbers(std::size_t column) const;

  /// Of the rows that name no genome, and of the genomes whose number is absent.
  void warn_of_gaps(const std::vector<std::optional<double>>& numbers, std::string_view fate) const;

  [[nodiscard]] const std::string& label() const { return label_; }
  void warn(std::string_view message) const;

 private:
  [[noreturn]] void fail(const TableRow& row, std::string_view cause) const;
  [[nodiscard]] std::optional<std::size_t> genome_of(std::string_view name) const;
  [[nodiscard]] std::optional<double> number_at(const TableRow& row, std::size_t column) const;
  void find_name_column();
  void drop_head();

  std::string label_;
  const ReadOptions& options_;
  const std::vector<std::string>& names_;
  std::unordered_map<std::string_view, std::size_t> by_name_;
  std::vector<TableRow> rows_;
  TableRow header_{};
  std::size_t columns_ = 0;
  std::size_t name_column_ = 0;
};

}  // namespace klcf
