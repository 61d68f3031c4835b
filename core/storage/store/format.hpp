// The tables of a store, by format version. ../formats.md describes them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "core/storage/store/digest.hpp"
#include "core/storage/store/sqlite.hpp"

namespace klcf {

/// Each format only adds tables, and a store stays at an earlier one until it needs them.
inline constexpr int distance_format = 1;
inline constexpr int ani_format = 2;
inline constexpr int method_format = 3;
inline constexpr int block_format = 4;  ///< Also the first that may hold log-acs.

/// 0 for an empty file. Throws Error on a newer or a foreign one.
int format_of(Database& database);

/// Adds the tables of the versions after `from`, up to `to`. Call it within a transaction.
void upgrade(Database& database, int from, int to);

std::string hex(const Digest& digest);
Digest from_hex(std::string_view text);

inline std::uint64_t text_sum(std::string_view text) {
  return checksum_of(std::as_bytes(std::span(text)));
}

/// SQLite checks its own structure but not the values. This covers a row's meaning: the texts that
/// its keys stand for, and its numbers.
template <class... Numbers>
std::int32_t row_sum(Numbers... numbers) {
  const std::array words{static_cast<std::uint64_t>(numbers)...};
  return static_cast<std::int32_t>(checksum_of(std::as_bytes(std::span(words))));
}

}  // namespace klcf
