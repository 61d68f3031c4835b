#pragma once

#include <algorithm>
#include <optional>

#include "core/exact/search/goal.hpp"
#include "kernels/exact/flank_test.hpp"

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

}  // namespace klcf::KLCF_BUILD
