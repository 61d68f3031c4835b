// Seeds the bound. It looks up words along the query, and from each convincing one walks the
// diagonal for as long as the two texts look related. It may miss anything: the engines prove the
// rest, and a good bound only makes that quick.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "kernels/exact/diagonal.hpp"
#include "kernels/exact/flank_test.hpp"
#include "kernels/kernels.hpp"

namespace klcf::KLCF_BUILD {

/// Guesses where a query is related to the target, going along the query.
class DiagonalFinder {
 public:
  /// A query letter, and the target letter opposite it.
  struct Anchor {
    Position start;
    Position target;

    [[nodiscard]] std::int64_t shift() const { return std::int64_t{target} - start; }
  };

  DiagonalFinder(const Pair& pair, const WordIndex& index)
      : pair_(pair), index_(index), planes_(planes_of(index)) {}

  /// At p or a little after. With `nearby`, the diagonals around the last good one come first.
  [[nodiscard]] std::optional<Anchor> find(Position p, bool nearby) const {
    if (nearby && last_shift_ && !index_.shape().is_cached()) {
      if (const auto anchor = beside(*last_shift_, p)) return anchor;
    }
    const auto target = best_entry(p);
    return target ? std::optional(Anchor{p, *target}) : std::nullopt;
  }

  /// Says that an anchor's diagonal was good.
  void keep(Anchor anchor) { last_shift_ = anchor.shift(); }

 private:
  /// After an indel the texts go on from a nearby diagonal. Trying those misses no cache, unlike
  /// the index, and keeps to the right copy of a repeat.
  [[nodiscard]] std::optional<Anchor> beside(std::int64_t shift, Position p) const {
    constexpr Position past_break = 24;  // A walk stops about this near to where it went wrong.
    constexpr int farthest = 12;
    constexpr int most_mismatches = 20;  // Of 64.
    const Position start = p + past_break;
    const std::int64_t opposite = start + shift;
    if (start >= pair_.query.size() || opposite < farthest ||
        opposite + farthest >= pair_.target.size()) {
      return std::nullopt;
    }
    for (int i = 0; i <= 2 * farthest; ++i) {
      const auto target = static_cast<Position>(opposite + (i % 2 == 0 ? i / 2 : -(i + 1) / 2));
      if (pair_.is_main_diagonal(start, target)) continue;
      if (std::popcount(mismatch_bits(pair_.query.data() + start, pair_.target.data() + target)) <=
          most_mismatches) {
        return Anchor{start, target};
      }
    }
    return std::nullopt;
  }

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
    std::int16_t most = 21;  // Of 32, where chance gives 11 with those of the word.
    const Position end = bucket.start + std::min(bucket.size(), most_entries);
    for (Position entry = bucket.start; entry < end; entry += Shorts::size) {
      const Shorts counts = left(entry) + right(entry);
      for_each_bit(bits_of(counts > Shorts(most)) & low_bits(end - entry), [&](Position lane) {
        if (counts.get(lane) <= most ||
            pair_.is_main_diagonal(p, index_.positions()[entry + lane])) {
          return;
        }
        most = counts.get(lane);
        best = index_.positions()[entry + lane];
      });
    }
    return best;
  }

  const Pair& pair_;
  const WordIndex& index_;
  FlankPlanes planes_;
  std::optional<std::int64_t> last_shift_;
};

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
