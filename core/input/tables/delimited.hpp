// The rows and fields of tables as people keep them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/input/formats/line_reader.hpp"

namespace klcf {

struct TableRow {
  std::size_t line;
  std::vector<std::string> fields;  ///< Trimmed, unquoted and in UTF-8. The last is not empty.

  /// Empty beyond the last.
  [[nodiscard]] std::string_view field(std::size_t column) const {
    return column < fields.size() ? std::string_view(fields[column]) : "";
  }
};

/// What a line is to a table.
enum class LineUse : std::uint8_t { row, skipped, last };

/// Gives the rows that hold anything, as they are read, less rules of dashes. Tabs, semicolons,
/// commas or spaces separate the fields. Returns whether that is single spaces.
bool for_each_table_row(LineReader& lines, const std::function<LineUse(std::string_view)>& use_of,
                        const std::function<void(TableRow)>& take);

}  // namespace klcf
