#pragma once

#include <array>
#include <cstdint>

#include "core/aligned/align/one_to_one.hpp"
#include "core/base/sequence/interval_set.hpp"
#include "core/dist/blocks.hpp"
#include "klcf/identity.hpp"

namespace klcf {

/// The sums of a pair's alignment. It is the unit that is computed and stored, and makes an
/// Identity. Arrays hold the first genome's figure and then the second's. No sum includes an N.
struct Homology {
  std::array<Position, 2> letters{};
  std::array<Position, 2> aligned{};    ///< The letters that have a homologue.
  std::array<Position, 2> identical{};  ///< Those that are identical to it.
  Position columns = 0;                 ///< Of the one-to-one alignment, with its gaps.
  Position matches = 0;
  Position sites = 0;  ///< Those of the columns that give a fair rate.
  Position substitutions = 0;
  Position snps = 0;

  static Homology of_copies(Position size) {
    return {{size, size}, {size, size}, {size, size}, size, size, size, 0, 0};
  }
  [[nodiscard]] Homology swapped() const;

  friend bool operator==(const Homology&, const Homology&) = default;
};

/// All that the aligner finds for a pair.
struct PairAlignment {
  std::vector<OneToOneBlock> blocks{};
  std::array<IntervalSet, 2> covered{};  ///< The letters that have a homologue.
  Homology sums{};
  std::vector<Alignment> all{};  ///< With those that lost to the blocks.
};

/// The result may change a little if the genomes swap places, so callers keep to one order. It is
/// quickest with the smaller one first.
PairAlignment align_pair(const PreparedGenome& query, const PreparedGenome& target, Scoring scoring,
                         const AlignKernels& kernels);
/// Of a genome with its copy.
PairAlignment align_copies(const DoubleStrand& dna);

/// The sums of a Homology by the blocks of each genome, for a bootstrap.
using PairBlocks = std::array<BlockSums, 2>;
enum HomologySeries : std::uint8_t {
  by_letters,
  by_identical,
  by_columns,
  by_matches,
  by_sites,
  by_substitutions,
  homology_series
};
PairBlocks sums_by_block(const PairAlignment& aligned, const StrandPair& pair,
                         const AlignKernels& kernels);

Identity identity_of(const Homology& homology);

}  // namespace klcf
