// Tables as people keep them.
#pragma once

#include <functional>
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

/// What a line is to a table.
enum class LineUse : std::uint8_t { row, skipped, last };

/// Gives the rows that hold anything, as they are read. Fields are separated by tabs, semicolons,
/// commas or else spaces: the first of those that most of the first lines have. Rules of dashes are
/// left out. Returns whether that is single spaces.
bool for_each_table_row(LineReader& lines, const std::function<LineUse(std::string_view)>& use_of,
                        const std::function<void(TableRow)>& take);

DelimitedTable read_table(LineReader& lines);

}  // namespace klcf
