// Tables as people keep them.
#pragma once

#include <string>
#include <vector>

#include "core/io/line_reader.hpp"

namespace klcf {

struct TableRow {
  std::size_t line;
  std::vector<std::string> fields;  ///< Trimmed, unquoted and in UTF-8. The last is not empty.

  /// Empty beyond the last.
  [[nodiscard]] std::string_view field(std::size_t column) const {
    return column < fields.size() ? std::string_view(fields[column]) : "";
  }
};

struct DelimitedTable {
  std::vector<TableRow> rows;
  bool by_spaces = false;  ///< So a field with a space in it has become several.
};

/// The rows that hold anything. Fields are parted by tabs, semicolons, commas or else spaces:
/// the first of those that most lines have. Rules of dashes are left out.
DelimitedTable read_table(LineReader& lines);

}  // namespace klcf
