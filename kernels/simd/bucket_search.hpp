// The seed engine's kernel: looks up words and their neighbours, and tests the flanks.
// core/index/seed_plans.hpp says why this misses no match.
#pragma once

#include <algorithm>
#include <array>

#include "kernels/kernels.hpp"
#include "kernels/simd/flanks.hpp"
#include "kernels/simd/lead_batch.hpp"

namespace klcf::KLCF_BUILD {

class BucketSearch {
 public:
  BucketSearch(const SeedTile& tile, Findings& findings, Windows& crowded)
      : planes_(planes_of(tile.index)),
        tile_(tile),
        shape_(tile.index.shape()),
        leads_(tile.pair, tile.index, findings),
        crowded_(crowded) {}

  /// Consecutive lookups of the same word form a group, which reads its buckets once.
  void run() {
    for (std::span rest = tile_.lookups; !rest.empty(); rest = rest.subspan(group_.size())) {
      key_ = key_of(rest.front());
      left_masks_ = right_masks_ = 0;
      std::size_t count = 0;
      for (; count < rest.size() && key_of(rest[count]) == key_; ++count) {
        left_masks_ |= piece_of(rest[count]).left_mask;
        right_masks_ |= piece_of(rest[count]).right_mask;
      }
      group_ = rest.first(count);
      if (count == 1) prefetch_for(rest);
      search_group();
    }
    leads_.flush();
  }

 private:
  struct Key {
    Word word;
    Position letters;
    Position radius;
    friend bool operator==(const Key&, const Key&) = default;
  };

  [[nodiscard]] const Piece& piece_of(const Lookup& lookup) const {
    return tile_.pieces[lookup.piece];
  }
  [[nodiscard]] Key key_of(const Lookup& lookup) const {
    return {lookup.word, piece_of(lookup).letters, piece_of(lookup).radius};
  }
  [[nodiscard]] Interval probe_of(const Lookup& lookup) const {
    const Position start = lookup.position - piece_of(lookup).offset;
    return {start, start + piece_of(lookup).window};
  }

  /// A lookup reads a bucket's bounds and then the bucket: two misses in a row.
  /// GCC drops a call to a function that only prefetches, so these are always inlined.
  [[gnu::always_inline]] void prefetch_for(std::span<const Lookup> coming) const {
    constexpr std::size_t stage = 4;
    if (shape_.is_cached() || coming.size() <= 2 * stage) return;
    const auto bucket_start = [&](const Lookup& lookup) {
      return tile_.index.bucket_start(lookup.word, piece_of(lookup).letters);
    };
    __builtin_prefetch(bucket_start(coming[2 * stage]));
    prefetch(*bucket_start(coming[stage]));
  }

  template <std::size_t First = 0, std::size_t End = WordIndex::plane_count>
  [[gnu::always_inline]] void prefetch(Position entry) const {
    for (std::size_t plane = First; plane < End; ++plane)
      __builtin_prefetch(planes_[plane] + entry);
  }

  void search_group() {
    const Interval own = tile_.index.bucket(key_.word, key_.letters);
    if (is_crowded(own)) {
      for (const Lookup& lookup : group_) crowded_.push_back(probe_of(lookup));
    } else {
      search({&own, 1}, 0);
      for (Position errors = 1; errors <= key_.radius; ++errors) {
        search({neighbours_.data(),
                list_neighbours(key_.word, key_.letters, errors, neighbours_.data())},
               errors);
      }
    }
  }

  /// A word that fills much of the target, far beyond its share, is quicker to sweep for.
  [[nodiscard]] bool is_crowded(Interval bucket) const {
    const std::size_t share = (shape_.size >> shape_.bits * key_.letters) + 1;
    return bucket.size() > 64 + shape_.size / 64 && bucket.size() > 32 * share;
  }

  /// Lists the buckets of the words that differ in exactly `errors` of the last `letters` letters.
  Interval* list_neighbours(Word word, Position letters, Position errors, Interval* out) const {
    const unsigned bits = shape_.bits;
    const unsigned shift = bits * (shape_.length - key_.letters);
    const Position* starts = tile_.index.bucket_start(0, key_.letters);
    for (Position letter = errors - 1; letter < letters; ++letter) {
      for (Word change = 1; change < Word{1} << bits; ++change) {
        const Word neighbour = word ^ change << bits * letter;
        if (errors > 1) {
          out = list_neighbours(neighbour, letter, errors - 1, out);
        } else {
          *out++ = {starts[neighbour << shift], starts[(neighbour + 1) << shift]};
        }
      }
    }
    return out;
  }

  /// Reading the index is bound by memory, so the planes that no lookup needs are left alone.
  void search(std::span<const Interval> buckets, Position errors) {
    if (left_masks_ == 0) {
      search<WordIndex::right_low, WordIndex::plane_count>(buckets, errors);
    } else if (right_masks_ == 0) {
      search<WordIndex::left_low, WordIndex::right_low>(buckets, errors);
    } else {
      search<WordIndex::left_low, WordIndex::plane_count>(buckets, errors);
    }
  }

  template <std::size_t First, std::size_t End>
  void search(std::span<const Interval> buckets, Position errors) {
    if (!shape_.is_cached() && buckets.size() > 1) {
      for (const Interval bucket : buckets) {
        prefetch<First, End>(bucket.start);
        prefetch<First, End>(bucket.start + std::min<Position>(bucket.size(), 32));
      }
    }
    const auto ask = [&](const FlankPlanes& planes, std::span<const Interval> some, auto entry_at) {
      for (const Lookup& lookup : group_) {
        const Piece& piece = piece_of(lookup);
        search_flanks(planes, some, lookup, piece, errors, [&](Position place) {
          leads_.add(probe_of(lookup), piece.offset, entry_at(place));
        });
      }
    };
    // A copy pays only where several lookups read several buckets.
    while (!buckets.empty()) {
      const bool worth_copying = group_.size() > 1 && buckets.size() > 1;
      std::size_t count = worth_copying ? buffer_.fill<First, End>(planes_, buckets) : 0;
      if (count > 0) {
        ask(buffer_.planes(), buffer_.as_one_bucket(),
            [&](Position place) { return buffer_.entry_at(place); });
      } else {
        count = worth_copying ? 1 : buckets.size();
        ask(planes_, buckets.first(count), std::identity());
      }
      buckets = buckets.subspan(count);
    }
  }

  /// At radius 2: pairs of 7 letters that each have 15 others. DNA has fewer.
  static constexpr std::size_t max_neighbours = 21 * 15 * 15;

  FlankBuffer buffer_;
  FlankPlanes planes_;
  const SeedTile& tile_;
  const WordShape shape_;
  LeadBatch leads_;
  Windows& crowded_;
  Key key_{};
  std::span<const Lookup> group_;
  unsigned left_masks_ = 0;  // Of the group, or-ed together.
  unsigned right_masks_ = 0;
  std::array<Interval, max_neighbours> neighbours_;
};

inline void search_buckets(const SeedTile& tile, Findings& findings, Windows& crowded) {
  BucketSearch(tile, findings, crowded).run();
}

}  // namespace klcf::KLCF_BUILD
