// The IUPAC codes of a genome, other than N. Its text has one wildcard for them all.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/base/sequence/alphabet.hpp"
#include "core/base/system/interval.hpp"

namespace klcf {

struct Ambiguity {
  Position position;
  char letter;  ///< In upper case.
};

/// In order of position.
using Ambiguities = std::vector<Ambiguity>;

/// Those among some letters of DNA, which start at `first`. Where over a quarter of the letters are
/// codes they are no calls of a sample, so none is kept, which bounds the memory.
Ambiguities ambiguities_in(std::span<const Code> letters, Position first);

std::span<const Ambiguity> within(std::span<const Ambiguity> all, Interval positions);

/// The bases of a code that stands for two, or else nothing.
std::string_view two_bases_of(char letter);

}  // namespace klcf
