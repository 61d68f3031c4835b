// Testing the flanks of index entries, a vector of entries at a time.
#pragma once

#include <algorithm>
#include <array>

#include "core/index/lookups.hpp"
#include "core/index/word_index.hpp"
#include "kernels/simd/lanes.hpp"

namespace klcf::KLCF_BUILD {

/// The flanks of consecutive entries: the index's own, or copies.
using FlankPlanes = std::array<const std::int16_t*, WordIndex::plane_count>;

inline FlankPlanes planes_of(const WordIndex& index) {
  return tabulate<WordIndex::plane_count>(
      [&](auto p) { return reinterpret_cast<const std::int16_t*>(index.plane(p)); });
}

/// Counts the letters under a mask in which entries differ from one flank.
class FlankSide {
 public:
  /// `plane` is WordIndex::left_low or right_low.
  FlankSide(const FlankPlanes& planes, std::size_t plane, Flank flank, std::uint16_t mask)
      : lows_(planes[plane]),
        highs_(planes[plane + 1]),
        low_(static_cast<std::int16_t>(flank.low)),
        high_(static_cast<std::int16_t>(flank.high)),
        mask_(static_cast<std::int16_t>(mask)) {}

  Shorts operator()(std::size_t entry) const {
    const Shorts differs = ternary(
        Shorts::load_unaligned(lows_ + entry) ^ low_, high_, Shorts::load_unaligned(highs_ + entry),
        [](auto low_differs, auto a, auto b) { return low_differs | (a ^ b); });
    return popcount(differs & mask_);
  }

 private:
  const std::int16_t* lows_;
  const std::int16_t* highs_;
  Shorts low_;
  Shorts high_;
  Shorts mask_;
};

/// Entries are read in blocks of this many, so that many past a bucket's end must be readable.
inline constexpr std::size_t flank_block = 4 * Shorts::size;
static_assert(flank_block <= WordIndex::slack);

template <class Count, class Visit>
[[gnu::always_inline]] inline void scan_buckets(std::span<const Interval> buckets,
                                                const Count& mismatches, int budget,
                                                const Visit& visit) {
  const Shorts over(static_cast<std::int16_t>(budget + 1));
  const auto report = [&](std::size_t first, std::uint64_t lanes) {
    for_each_bit(lanes, [&](Position lane) { visit(static_cast<Position>(first) + lane); });
  };
  for (const Interval bucket : buckets) {
    if (bucket.size() <= Shorts::size) {
      report(bucket.start,
             bits_of(mismatches(bucket.start) < over) & ((std::uint64_t{1} << bucket.size()) - 1));
      continue;
    }
    for (std::size_t i = bucket.start; i < bucket.end; i += flank_block) {
      std::array<Shorts, 4> counts;
      unroll<4>([&](auto v) { counts[v] = mismatches(i + v * Shorts::size); });
      if (!any(min(min(counts[0], counts[1]), min(counts[2], counts[3])) < over)) [[likely]]
        continue;
      const auto pair = [&](std::size_t v) {
        const std::uint64_t lanes = bits_of(counts[v] < over) | bits_of(counts[v + 1] < over)
                                                                    << Shorts::size;
        return lanes &
               low_bits(bucket.end - std::min<std::size_t>(bucket.end, i + v * Shorts::size));
      };
      // One loop for both halves, since which of them has the entry is a guess.
      std::uint64_t front = pair(0);
      std::uint64_t back = pair(2);
      while ((front | back) != 0) {
        const std::uint64_t in_back = front == 0 ? ~std::uint64_t{0} : 0;
        visit(static_cast<Position>(i + (in_back & 2 * Shorts::size) +
                                    std::countr_zero(front | (back & in_back))));
        back &= back - (in_back & 1U);
        front &= front - 1;
      }
    }
  }
}

/// Visits the entries of the buckets whose masked flanks differ from the lookup's in no more
/// letters than its piece allows, after `errors` in the word.
template <class Visit>
void search_flanks(const FlankPlanes& planes, std::span<const Interval> buckets,
                   const Lookup& lookup, const Piece& piece, Position errors, const Visit& visit) {
  const FlankSide left(planes, WordIndex::left_low, lookup.left, piece.left_mask);
  const FlankSide right(planes, WordIndex::right_low, lookup.right, piece.right_mask);
  const auto budget = static_cast<int>(piece.budget - errors);
  if (piece.left_mask == 0) {
    scan_buckets(buckets, right, budget, visit);
  } else if (piece.right_mask == 0) {
    scan_buckets(buckets, left, budget, visit);
  } else {
    scan_buckets(
        buckets, [&](std::size_t i) { return left(i) + right(i); }, budget, visit);
  }
}

/// The flanks of many small buckets, copied end to end so that whole vectors can test them.
class FlankBuffer {
 public:
  static constexpr Position capacity = 4096;

  /// Copies planes `First` to `End` - 1 of buckets from the front of the list, for as long as they
  /// fit. Returns how many buckets.
  template <std::size_t First, std::size_t End>
  std::size_t fill(const FlankPlanes& index, std::span<const Interval> buckets) {
    Position size = 0;
    std::size_t count = 0;
    for (;
         count < std::min(buckets.size(), max_buckets) && buckets[count].size() <= capacity - size;
         ++count) {
      const Interval bucket = buckets[count];
      buckets_[count] = {size, bucket.start};
      std::size_t i = 0;
      do {
        unroll<End - First>([&](auto p) {
          Shorts::load_unaligned(index[First + p] + bucket.start + i)
              .store_unaligned(&planes_[First + p][size + i]);
          // Words come in order, so the next word's neighbours mostly follow this one's.
          __builtin_prefetch(index[First + p] + bucket.end + i + Shorts::size / 2);
        });
        i += Shorts::size;
      } while (i < bucket.size());
      size += bucket.size();
    }
    places_ = {0, size};
    bucket_count_ = count;
    return count;
  }

  [[nodiscard]] FlankPlanes planes() const {
    return tabulate<WordIndex::plane_count>([&](auto p) { return planes_[p].data(); });
  }
  [[nodiscard]] std::span<const Interval> as_one_bucket() const { return {&places_, 1}; }

  /// The index entry that was copied to a place.
  [[nodiscard]] Position entry_at(Position place) const {
    std::size_t at = 0;
    for (std::size_t count = bucket_count_; count > 1; count -= count / 2) {
      at += count / 2 * static_cast<std::size_t>(buckets_[at + count / 2].place <= place);
    }
    return buckets_[at].entry + (place - buckets_[at].place);
  }

 private:
  static constexpr std::size_t max_buckets = 512;

  struct Bucket {
    Position place;
    Position entry;
  };

  alignas(64)
      std::array<std::array<std::int16_t, capacity + flank_block>, WordIndex::plane_count> planes_;
  std::array<Bucket, max_buckets> buckets_;
  Interval places_{0, 0};
  std::size_t bucket_count_ = 0;
};

}  // namespace klcf::KLCF_BUILD
