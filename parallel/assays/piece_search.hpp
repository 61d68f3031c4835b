#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/assays/pattern_set.hpp"
#include "parallel/assays/in_order.hpp"
#include "parallel/base/call.hpp"

namespace klcf {

/// Letters that are searched at once: some records, of which the first and last may be cut.
struct GenomePiece {
  struct Segment {
    std::shared_ptr<const std::string> genome;
    std::string record;
    std::size_t offset = 0;  ///< Of its first letter in the record.
    /// The letters after these are the next piece's, or the record's first ones again.
    Interval starts{0, 0};
    Position end = 0;
    std::size_t longest = max_genome_size;  ///< No site is longer than its circle.
  };

  std::string letters;
  std::vector<Segment> segments;

  [[nodiscard]] const Segment& segment_at(Position p) const {
    return *std::ranges::upper_bound(segments, p, {}, &Segment::end);
  }
};

struct FoundSite {
  Position start;          ///< In the piece.
  std::uint32_t oriented;  ///< An index into PatternSet::oriented().
  Position mismatches;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implicit 0 for a pointer.
  friend auto operator<=>(const FoundSite&, const FoundSite&) = default;
};

/// The earliest sites from some starts. The letters are the target, and the cores are the queries.
RowRun<FoundSite> search_piece(const GenomePiece& piece, Interval starts,
                               const PatternSet& patterns, const Options& options,
                               std::size_t capacity, Call& call);

}  // namespace klcf
