// Gap-free alignments, grown from the matches that are too long to be chance.
//
// The model: a homologous column matches with probability 3/4 or more, and an unrelated one with
// 1/4. The log-odds of the two, in base 3, are +1 for a match and -1 for a mismatch, and unrelated
// columns ever reach a score of s with probability 3^-s.
#pragma once

#include <span>
#include <vector>

#include "core/exact/search/goal.hpp"

namespace klcf {

/// The share of mismatches in that model.
inline constexpr double widest_rate = 0.25;

/// A score that chance reaches about once in 20,000 tries, and that homology as rarely loses.
inline constexpr std::int64_t convincing_score = 9;

struct AlignedSegment {
  Hit span;
  std::int64_t score;
};

/// A column where the texts differ.
struct Difference {
  Position position;  ///< In the query.
  bool is_mismatch;   ///< Otherwise it has an N, and scores 0.
};

std::vector<Difference> differences_in(const Pair& pair, const Hit& span);

/// Trims each anchor to its best-scoring core, since an indel leaves a tail of noise, and extends
/// that for as long as the score gains. The anchors must come by increasing start.
std::vector<AlignedSegment> grow_segments(const Pair& pair, std::span<const Hit> anchors);

}  // namespace klcf
