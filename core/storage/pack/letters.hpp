// A section of letters: some of one record, in upper case.
#pragma once

#include <string>

#include "core/base/sequence/excerpt.hpp"
#include "core/storage/pack/format.hpp"

namespace klcf {

inline constexpr std::size_t most_section_letters = 1 << 20;

/// Calls use(content) on each section of an excerpt.
void pack_letters(const Excerpt& excerpt, const std::function<void(std::string_view)>& use);

struct SectionCounts {
  std::size_t records;
  std::size_t letters;
};

/// Adds a section to some FASTA text.
SectionCounts unpack_letters(SectionReader section, std::string& fasta);

}  // namespace klcf
