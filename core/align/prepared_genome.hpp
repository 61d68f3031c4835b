#pragma once

#include <vector>

#include "core/align/word_table.hpp"

namespace klcf {

struct AlignKernels;

/// A genome that is ready to be aligned with any other.
class PreparedGenome {
 public:
  /// Repeats are marked in blocks of this many letters.
  static constexpr Position repeat_block = 64;

  PreparedGenome(const Text& text, const AlignKernels& kernels);

  static std::size_t bytes_for(Position size);

  [[nodiscard]] const DoubleStrand& dna() const { return dna_; }
  [[nodiscard]] const WordTable& table() const { return table_; }

  /// About how many of these letters, of either strand, have a near copy elsewhere in the genome.
  [[nodiscard]] Position repeated_letters(Interval span) const;

 private:
  DoubleStrand dna_;
  WordTable table_;
  std::vector<Position> repeated_before_;  // For each block, how many earlier ones are repeats.
};

}  // namespace klcf
