// Tables as people keep them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "klcf/genome.hpp"

namespace klcf {

struct TableRow {
  std::size_t line;
  std::vector<std::string> fields;  ///< Trimmed, unquoted and in UTF-8. The last is not empty.
};

/// The rows that hold anything. Fields are parted by tabs, semicolons, commas or else spaces:
/// the first of those that most lines have. Rules of dashes are left out.
std::vector<TableRow> read_table(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace klcf
