// The oracle of the aligner: it replays an alignment against the letters of both genomes.
#pragma once

#include <functional>
#include <string>

#include "klcf/klcf.hpp"

namespace klcf::test {

/// One column of a block. A genome that has a gap there has the letter '-'.
struct AlignedColumn {
  CigarOperation::Kind kind;
  Position first;  ///< As Record::offset counts, and at a gap that of the next letter.
  Position second;
  char first_letter;  ///< Complemented, on the reverse strand.
  char second_letter;
};

std::vector<AlignedColumn> columns_of(const AlignedBlock& block, const Genome& first,
                                      const Genome& second);

/// What is wrong with the alignment, or nothing.
std::string fault_in(const GenomeAlignment& alignment, const Genome& first, const Genome& second);

}  // namespace klcf::test
