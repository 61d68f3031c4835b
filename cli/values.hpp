// The values of options. Each function throws UsageError, naming the flag, on a bad one.
#pragma once

#include <cstddef>
#include <string_view>

#include "klcf/collection.hpp"

namespace klcf::cli {

/// Decimal digits. A number too large for the type counts as the largest that fits.
std::size_t parse_count(std::string_view flag, std::string_view text, std::size_t least = 0);

/// Such numbers, with commas between them.
std::vector<std::size_t> parse_counts(std::string_view flag, std::string_view text);

/// A number that is not negative.
double parse_real(std::string_view flag, std::string_view text);

/// As size_in reads it.
std::size_t parse_size(std::string_view flag, std::string_view text);

/// Adds "ROLE=COLUMN,...". A comma that no role follows is part of a heading.
void parse_columns(std::string_view flag, std::string_view text, std::span<const ColumnRole> roles,
                   NamedColumns& columns);

/// "I/N".
Shard parse_shard(std::string_view flag, std::string_view text);

}  // namespace klcf::cli
