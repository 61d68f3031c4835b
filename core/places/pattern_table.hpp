#pragma once

#include <optional>
#include <vector>

#include "core/io/line_reader.hpp"
#include "klcf/patterns.hpp"

namespace klcf {

/// Finds the columns of names and of sequences in a table, whatever else it holds.
std::vector<Pattern> read_pattern_table(LineReader& lines, std::optional<Alphabet> alphabet);

}  // namespace klcf
