#pragma once

#include <optional>

#include "core/input/tables/delimited.hpp"

namespace klcf {

/// A user's table, and which of its columns holds what. --columns outranks the headings, and those
/// outrank the cells. Where two columns could be meant, it asks.
class Sheet {
 public:
  using Columns = std::vector<std::size_t>;
  using Test = std::function<bool(std::size_t column)>;
  using RowTest = std::function<bool(const TableRow&)>;

  /// A row that starts with # is a comment unless it `is_data`. The last at the top is the header
  /// until another is found.
  Sheet(LineReader& reader, NamedColumns named, const RowTest& is_data = {});

  /// Among the first rows: the one with a heading that the user named, or else the first that
  /// passes. Rows above it are titles. Returns whether there is one.
  bool find_header(const RowTest& is_header);
  /// The first rows are titles, and the last of them the header.
  void drop_head(std::size_t count);

  /// In lower case.
  [[nodiscard]] std::string heading(std::size_t column) const;
  /// Whether the heading is one of some words, or holds one.
  [[nodiscard]] Test headed(std::string_view words) const;
  [[nodiscard]] Test mentions(std::string_view words) const;
  [[nodiscard]] Columns columns(const Test& test) const;
  /// Each test that any of them passes leaves only those.
  static Columns narrowed(Columns columns, std::initializer_list<Test> tests);

  [[nodiscard]] std::optional<std::size_t> named(ColumnRole role) const;
  /// The column that the user named, or else the only candidate. Throws Error if there are two.
  [[nodiscard]] std::optional<std::size_t> choose(ColumnRole role, const Columns& candidates) const;

  [[nodiscard]] std::string describe(std::size_t column) const;
  /// For the end of a message: the headings, and how to name the columns of these roles.
  [[nodiscard]] std::string advice(std::string_view example) const;
  /// `problem` goes on from the file's name.
  [[noreturn]] void ask(std::string_view problem, ColumnRole role) const;

  LineReader& lines;
  std::vector<TableRow> rows;
  TableRow header{};
  bool by_spaces = false;  ///< So a field with a space in it has become several.

 private:
  NamedColumns named_;
};

}  // namespace klcf
