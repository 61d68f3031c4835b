// A shortcut for long windows of a close relative. If k + 1 disjoint words of a window match on one
// diagonal and occur nowhere else in the target, every other diagonal has a mismatch in each. Then
// that diagonal is the only lead, and the index need not be read at all.
#pragma once

#include <algorithm>

#include "kernels/exact/diagonal_finder.hpp"
#include "kernels/exact/follower.hpp"
#include "kernels/kernels.hpp"

namespace klcf::KLCF_BUILD {

/// Equal words share a bucket, so each entry is compared with the few after it. An entry of the
/// next bucket may be marked for nothing, and so is all of a bucket that is too full.
inline void mark_repeated_words(const WordIndex& index, Interval words, RepeatedWords& repeated) {
  constexpr Position reach = 32;
  const WordShape& shape = index.shape();
  const Interval entries{index.starts(shape.length)[words.start],
                         index.starts(shape.length)[words.end]};
  const FlankPlanes planes = planes_of(index);
  const Shorts mask(static_cast<std::int16_t>(low_bits(repeated.length() - shape.gap)));
  const auto load = [&](std::size_t plane, std::size_t entry) {
    return Shorts::load_unaligned(planes[plane] + entry);
  };
  for (std::size_t first = entries.start; first < entries.end; first += Shorts::size) {
    const Shorts lows = load(WordIndex::right_low, first);
    const Shorts highs = load(WordIndex::right_high, first);
    std::uint64_t twins = 0;
    for (Position apart = 1; apart < reach; ++apart) {
      const Shorts differs = (lows ^ load(WordIndex::right_low, first + apart)) |
                             (highs ^ load(WordIndex::right_high, first + apart));
      const std::uint64_t same = bits_of((differs & mask) == Shorts(0));
      twins |= same | same << apart;
    }
    for_each_bit(twins & low_bits(entries.end - first),
                 [&](Position i) { repeated.mark(index.positions()[first + i]); });
  }
  for (Word word = words.start; word < words.end; ++word) {
    const Interval bucket = index.bucket(word, shape.length);
    if (bucket.size() <= reach) continue;
    for (Position entry = bucket.start; entry < bucket.end; ++entry) {
      repeated.mark(index.positions()[entry]);
    }
  }
}

/// Whether the window has k + 1 such words when its first letter is opposite `target`.
inline bool has_sole_words(const Pair& pair, const RepeatedWords& repeated, Interval window,
                           Position target) {
  const Position length = repeated.length();
  Position missing = pair.k + 1;
  for (Position at = 0; at + missing * length <= window.size();) {
    // Bit i: the word from at + i matches, and is not repeated.
    std::uint64_t starts =
        ~mismatch_bits(pair.query.data() + window.start + at, pair.target.data() + target + at) &
        low_bits(window.size() - at);
    for (Position covered = 1; covered < length; covered = std::min(2 * covered, length)) {
      starts &= starts >> std::min(covered, length - covered);
    }
    starts &= ~repeated.from(target + at);
    Position next = 64 - length + 1;
    while (starts != 0) {
      if (--missing == 0) return true;
      const Position end = std::countr_zero(starts) + length;
      starts &= ~low_bits(end);
      next = std::max(next, end);
    }
    at += next;
  }
  return false;
}

inline void follow_sole_diagonals(const SoleTile& tile, Findings& findings, Windows& left) {
  const Pair& pair = tile.pair;
  DiagonalFinder finder(pair, tile.index);
  Follower follower(pair, findings);
  const auto settle = [&](Interval window) {
    if (window.size() < tile.shortest) return false;
    const auto anchor = finder.find(window.start + 1, true);  // The first letter often mismatches.
    if (!anchor) return false;
    const std::int64_t target = window.start + anchor->shift();
    if (target < 0 || target + window.size() > pair.target.size() ||
        !has_sole_words(pair, tile.repeated, window, static_cast<Position>(target))) {
      return false;
    }
    finder.keep(*anchor);
    follower.follow(window, target);
    return true;
  };
  for (const Interval window : tile.windows) {
    if (!settle(window)) left.push_back(window);
  }
}

}  // namespace klcf::KLCF_BUILD
