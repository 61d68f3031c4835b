// Seeds the bound. It looks up words along the query, and from each convincing one walks the
// diagonal for as long as the two texts look related. It may miss anything: the engines prove the
// rest, and a good bound only makes that quick.
#pragma once

#include <algorithm>
#include <vector>

#include "kernels/exact/diagonal.hpp"
#include "kernels/exact/diagonal_finder.hpp"
#include "kernels/kernels.hpp"

namespace klcf::KLCF_BUILD {

class AnchorSearch {
 public:
  AnchorSearch(const AnchorTile& tile, Findings& findings)
      : pair_(tile.pair),
        finder_(tile.pair, tile.index),
        findings_(findings),
        related_span_(
            static_cast<Position>(horizon / (0.8 * (1 - tile.index.shape().word_agreement)))) {}

  void run(Interval region) {
    Position floor = region.start;  // Walks need not go back past the last anchor.
    Position misses = 0;
    for (Position p = region.start; p < region.end;) {
      if (const auto anchor = finder_.find(p, misses++ == 0)) {
        const Position reached = walk(anchor->start, anchor->target, {floor, region.end});
        if (reached > anchor->start + flank_size) {
          finder_.keep(*anchor);
          misses = 0;
        }
        floor = anchor->start;
        p = std::max(floor, reached);
      }
      // Unrelated stretches get ever fewer lookups.
      p += std::min<Position>(1 + misses / 2, 23);
    }
  }

 private:
  /// Relatedness is judged over this many mismatches.
  static constexpr std::size_t horizon = 16;

  /// Gathers the ends of matches to the right of p, or their starts to the left, until the texts
  /// look unrelated or `limit` is passed, and then k more. Returns how far they looked related.
  template <bool Right>
  Position gather(const Diagonal& diagonal, Position p, Position limit,
                  std::vector<Position>& edges) const {
    const auto more = [&](std::size_t count) {
      const std::size_t used = edges.size();
      const Position from = used == 0 ? p : edges.back() + (Right ? 1 : -1);
      edges.resize(used + count);
      edges.resize(used + (Right ? diagonal.ends_from(from, count, &edges[used])
                                 : diagonal.starts_before(from, count, &edges[used])));
    };
    edges.clear();
    for (Position related = p;; related = edges.back()) {
      more(horizon);
      const Position edge = edges.back();
      if (edge == (Right ? diagonal.bounds().end : diagonal.bounds().start)) return edge;
      const bool unrelated = (Right ? edge - related : related - edge) < related_span_;
      if (unrelated || (Right ? edge >= limit : edge <= limit)) {
        if (pair_.k > 0) more(pair_.k);
        return unrelated ? related : edge;
      }
    }
  }

  /// Reports the matches along the diagonal, and returns how far it stays related.
  Position walk(Position p, Position target, Interval limits) {
    const Diagonal diagonal(pair_, pair_.query.record_at(p), p, target);
    gather<false>(diagonal, p, limits.start, starts_);
    const Position reached = gather<true>(diagonal, p, limits.end, ends_);

    // Stretch i of the walk holds no mismatch, and one lies between it and the next.
    const std::size_t before = starts_.size() - 1;
    const std::size_t stretches = before + ends_.size();
    const auto start_of = [&](std::size_t i) {
      return i <= before ? starts_[before - i] : ends_[i - before - 1] + 1;
    };
    const auto end_of = [&](std::size_t i) {
      return i >= before ? ends_[i - before] : starts_[before - i - 1] - 1;
    };
    const std::size_t k = std::min<std::size_t>(pair_.k, stretches - 1);
    for (std::size_t i = 0; i + k < stretches; ++i) {
      findings_.add(diagonal.hit(start_of(i), end_of(i + k)));
    }
    return reached;
  }

  const Pair& pair_;
  DiagonalFinder finder_;
  Findings& findings_;
  Position related_span_;

  std::vector<Position> starts_;
  std::vector<Position> ends_;
};

inline void find_anchors(const AnchorTile& tile, Findings& findings) {
  AnchorSearch search(tile, findings);
  for (const Interval region : tile.regions) search.run(region);
}

}  // namespace klcf::KLCF_BUILD
