// Gapped alignments, as the aligner holds them.
#pragma once

#include <vector>

#include "core/aligned/align/double_strand.hpp"
#include "core/aligned/align/parameters.hpp"
#include "core/exact/search/goal.hpp"

namespace klcf {

/// A gapped alignment, as its gap-free segments in order. Positions are those of DoubleStrand.
using Path = std::vector<Hit>;

struct StrandPair {
  const DoubleStrand& query;
  const DoubleStrand& target;
};

/// The same alignment, read along the other strands.
inline Hit mirrored(const Hit& hit, const StrandPair& pair) {
  return {pair.query.mirror(hit.end), pair.query.mirror(hit.start),
          pair.target.mirror(hit.target_end())};
}
void mirror(Path& path, const StrandPair& pair);
/// The same alignment with the genomes' roles exchanged, which makes them `pair`.
void exchange_roles(Path& path, const StrandPair& pair);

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

struct AlignKernels;

/// A local alignment of the query's forward strand with either strand of the target.
struct Alignment {
  Path path;
  Columns columns;
  std::size_t chain = 0;  ///< The links of one chain have one number.

  /// On one scale, whichever scores found it.
  [[nodiscard]] std::int64_t score() const { return columns.score(aligner_parameters.anib); }
  [[nodiscard]] Interval in_query() const { return {path.front().start, path.back().end}; }
  [[nodiscard]] Interval in_target() const {
    return {path.front().target, path.back().target_end()};
  }

  /// Some query letters, less those at their ends that are opposite a gap.
  [[nodiscard]] Interval columns_within(Interval letters) const;
  /// The target's letters from the one opposite the first of these to the one opposite the last.
  [[nodiscard]] Interval to_target(Interval letters) const;
  /// The query's letters that are opposite some of the target's, given on its forward strand.
  [[nodiscard]] Interval from_forward(Interval letters, const DoubleStrand& target) const;
  /// The part with some query letters, which begin and end with a column.
  [[nodiscard]] Path slice(Interval letters) const;
  [[nodiscard]] Columns count(Interval letters, const StrandPair& pair,
                              const AlignKernels& kernels) const;
};

}  // namespace klcf
