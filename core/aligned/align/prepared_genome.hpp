#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "core/aligned/align/word_table.hpp"

namespace klcf {

struct AlignKernels;

/// How many k-mers are looked up. Genomes of one species need few.
enum class Seeding : bool { sparse, dense };

/// A genome that is ready to be aligned with any other. Threads may share it.
class PreparedGenome {
 public:
  /// Repeats are marked in blocks of this many letters.
  static constexpr Position repeat_block = 64;

  PreparedGenome(std::shared_ptr<const DoubleStrand> dna, const AlignKernels& kernels);
  PreparedGenome(const Text& text, const AlignKernels& kernels)
      : PreparedGenome(std::make_shared<const DoubleStrand>(text), kernels) {}

  static std::size_t bytes_for(Position size);

  [[nodiscard]] const DoubleStrand& dna() const { return *dna_; }
  /// A large genome's dense table is built when it is first needed.
  [[nodiscard]] const WordTable& table(Seeding seeding) const;

  /// About how many of these letters, of either strand, have a near copy elsewhere in the genome.
  [[nodiscard]] Position repeated_letters(Interval span) const;
  /// The first run of such letters among some of the forward strand, or an empty one at their end.
  [[nodiscard]] Interval first_repeat(Interval span) const;

  [[nodiscard]] bool looks_like_reads() const;

 private:
  std::shared_ptr<const DoubleStrand> dna_;
  const AlignKernels& kernels_;
  WordTable table_;
  mutable std::mutex mutex_;
  mutable std::unique_ptr<const WordTable> dense_;
  std::vector<Position> repeated_before_;  // For each block, how many earlier ones are repeats.
};

}  // namespace klcf
