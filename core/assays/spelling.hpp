// Patterns as people write them, and the IUPAC codes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "klcf/genome.hpp"

namespace klcf {

/// Bit c is set for the base whose code is c.
using BaseSet = std::uint8_t;

/// Empty if it is no letter of DNA.
BaseSet bases_meant_by(char letter);
/// The letter of a set that is not empty.
char letter_for(BaseSet bases);
constexpr BaseSet complement_of(BaseSet bases) {
  return static_cast<BaseSet>((bases & 1U) << 3U | (bases & 2U) << 1U | (bases & 4U) >> 1U |
                              (bases & 8U) >> 3U);
}

/// The letters alone, in upper case, from 5' to 3': without spaces, the marks of the ends, and the
/// dyes and modifications of an order form. Bytes stay as they are.
std::string bare_letters(std::string_view written, Alphabet alphabet);

/// For a message: the first label, modification or sign among bare letters that is no letter. Empty
/// if there is none.
std::string stray_in(std::string_view letters, Alphabet alphabet);

/// Whether there are letters, and the alphabet has them all.
bool spells(std::string_view written, Alphabet alphabet);

}  // namespace klcf
