// The vocabulary of the aligner, and what it needs from the vector kernels. docs/algorithms.md
// describes the method.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/align/prepared_genome.hpp"
#include "core/search/goal.hpp"

namespace klcf {

/// A column with N scores 0.
struct Scores {
  std::int16_t match;
  std::int16_t mismatch;
  std::int16_t gap_open;
  std::int16_t gap_letter;
  /// An alignment ends at its best score, once it has fallen this far below that,
  int drop;
  /// or has gone on for this many columns without a better one.
  int patience;
};

/// BLASTN's, which follow homology down to three identities in five.
inline constexpr Scores distant_scores{2, -3, -5, -2, 100, 512};
/// nucmer's, which stop at seven in ten. Within a species, what lies below that is seldom the same
/// gene, and a little of it would outweigh the true differences.
inline constexpr Scores close_scores{3, -7, -3, -7, 300, 100};

/// A gapped alignment, as its gap-free segments in order. Positions are those of DoubleStrand.
using Path = std::vector<Hit>;

struct StrandPair {
  const DoubleStrand& query;
  const DoubleStrand& target;
};

/// A place between two letters, in both genomes.
struct Corner {
  Position query;
  Position target;
};

/// The columns of a path, but for those with N.
struct Columns {
  Position matches = 0;
  Position mismatches = 0;
  Position query_gaps = 0;  ///< Letters of the query that are opposite a gap.
  Position target_gaps = 0;
  Position gap_opens = 0;
  /// The columns that touch a gap. They decide where it goes, which favours matches there.
  Position beside_gaps = 0;
  Position mismatches_beside_gaps = 0;

  [[nodiscard]] std::int64_t score(const Scores& scores) const {
    return std::int64_t{scores.match} * matches + std::int64_t{scores.mismatch} * mismatches +
           std::int64_t{scores.gap_open} * gap_opens +
           scores.gap_letter * (std::int64_t{query_gaps} + target_gaps);
  }

  friend bool operator==(const Columns&, const Columns&) = default;
};

/// The kernels as compiled for one instruction set. All give the same results.
struct AlignKernels {
  /// Fills the table, and sets to 1 each repeat_block that has a near copy.
  void (*index)(const DoubleStrand&, WordTable&, std::span<Position> repeated);
  /// The middle of the first word from `starts` that passes `tests` and that the target has too,
  /// amid letters too similar for chance.
  std::optional<Corner> (*seed)(const DoubleStrand& query, const PreparedGenome& target,
                                Interval starts, unsigned tests);
  /// Appends the best alignment that goes right from a corner, and stays before `limit`.
  void (*extend)(const StrandPair&, const Scores&, Corner from, Corner limit, Path& path);
  /// Counts the columns of some query letters, and the gaps between them.
  Columns (*count)(const StrandPair&, std::span<const Hit> path, Interval letters);
};

/// A local alignment of the query's forward strand with either strand of the target.
struct Alignment {
  Path path;
  Columns columns;

  /// On one scale, whichever scores found it.
  [[nodiscard]] std::int64_t score() const { return columns.score(distant_scores); }
  [[nodiscard]] Interval in_query() const { return {path.front().start, path.back().end}; }
  [[nodiscard]] Interval in_target() const {
    return {path.front().target, path.back().target + path.back().size()};
  }
};

/// Local alignments that between them cover what is homologous in each genome. They may overlap.
std::vector<Alignment> find_alignments(const PreparedGenome& query, const PreparedGenome& target,
                                       const AlignKernels& kernels);

}  // namespace klcf
