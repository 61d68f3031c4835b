// Seeds the bound. It looks up words along the query, and from each convincing one walks the
// diagonal for as long as the two texts look related. It may miss anything: the engines prove the
// rest, and a good bound only makes that quick.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "kernels/kernels.hpp"
#include "kernels/simd/diagonal.hpp"
#include "kernels/simd/flanks.hpp"

namespace klcf::KLCF_BUILD {

class AnchorSearch {
 public:
  AnchorSearch(const AnchorTile& tile, Findings& findings)
      : pair_(tile.pair),
        index_(tile.index),
        planes_(planes_of(tile.index)),
        findings_(findings),
        related_span_(
            static_cast<Position>(horizon / (0.8 * (1 - index_.shape().word_agreement)))) {}

  void run(Interval region) {
    Position floor = region.start;  // Walks need not go back past the last anchor.
    Position misses = 0;
    for (Position p = region.start; p < region.end;) {
      if (const auto target = best_entry(p)) {
        const Position reached = walk(p, *target, {floor, region.end});
        if (reached > p + flank_size) misses = 0;
        floor = p;
        p = std::max(p, reached);
      }
      // Unrelated stretches get ever fewer lookups.
      p += std::min<Position>(1 + misses++ / 2, 23);
    }
  }

 private:
  /// Relatedness is judged over this many mismatches.
  static constexpr std::size_t horizon = 16;

  /// The place in the target with the same word and the most similar flanks, if chance would
  /// hardly give them.
  [[nodiscard]] std::optional<Position> best_entry(Position p) const {
    constexpr Position most_entries = 64;
    const WordShape& shape = index_.shape();
    const Code* codes = pair_.query.data() + p;
    if (is_wildcard(*codes, pair_.query.alphabet())) return std::nullopt;
    const Interval bucket = index_.bucket(shape.word_at(codes, shape.length), shape.length);
    const FlankSide left(planes_, WordIndex::left_low, flank_at(codes - flank_size), 0xFFFF);
    const FlankSide right(planes_, WordIndex::right_low, flank_at(codes + shape.gap), 0xFFFF);
    std::optional<Position> best;
    std::int16_t fewest = 11;  // Of 28 or so, where chance gives 21.
    const Position end = bucket.start + std::min(bucket.size(), most_entries);
    for (Position entry = bucket.start; entry < end; entry += Shorts::size) {
      const Shorts counts = left(entry) + right(entry);
      for_each_bit(bits_of(counts < Shorts(fewest)) & low_bits(end - entry), [&](Position lane) {
        if (counts.get(lane) >= fewest) return;
        fewest = counts.get(lane);
        best = index_.positions()[entry + lane];
      });
    }
    return best;
  }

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
  const WordIndex& index_;
  FlankPlanes planes_;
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
