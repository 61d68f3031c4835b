#pragma once

#include <optional>
#include <vector>

#include "core/io/line_reader.hpp"
#include "core/places/oligo_roles.hpp"
#include "klcf/patterns.hpp"

namespace klcf {

/// A pattern, and what its table says of its use.
struct Oligo {
  Pattern pattern;
  std::size_t line = 0;
  std::string assay{};  ///< If the table says.
  std::optional<OligoRole> role{};
};

/// Reads what read_patterns does.
std::vector<Oligo> read_oligos(const std::filesystem::path& path, const ReadOptions& options);

/// Finds the columns of names and of sequences in a table, whatever else it holds.
std::vector<Oligo> read_pattern_table(LineReader& lines, std::optional<Alphabet> alphabet);

}  // namespace klcf
