// The seed engine's kernel: looks up words and their neighbours, and tests the flanks.
// core/exact/index/seed_plans.hpp says why this misses no match.
#pragma once

#include <algorithm>
#include <array>

#include "kernels/exact/flank_buffer.hpp"
#include "kernels/exact/lead_batch.hpp"
#include "kernels/exact/lookup_group.hpp"
#include "kernels/kernels.hpp"

namespace klcf::KLCF_BUILD {

class BucketSearch {
 public:
  BucketSearch(const SeedTile& tile, Findings& findings, Windows& crowded)
      : planes_(planes_of(tile.index)),
        tile_(tile),
        shape_(tile.index.shape()),
        leads_(tile, findings),
        crowded_(crowded) {}

  /// Consecutive lookups of the same word form a group, which reads its buckets once.
  void run() {
    constexpr std::size_t ahead = 32;
    for (std::span rest = tile_.lookups; !rest.empty();) {
      key_ = key_of(rest.front());
      const std::size_t most = std::min(rest.size(), LookupGroup::capacity);
      std::size_t count = 0;
      do {
        tile_.letters.prefetch(rest[std::min(count + ahead, rest.size() - 1)].place - flank_size);
      } while (++count < most && key_of(rest[count]) == key_);
      if (count == 1) prefetch_for(rest);
      search_group(rest.first(count));
      rest = rest.subspan(count);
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

  /// For a long probe, a few entries are quicker to try in the packed letters than in their flanks,
  /// which lie in four places. At a large k those letters are too few to rule anything out.
  [[nodiscard]] bool skips_flanks(const Lookup& lookup, Interval bucket) const {
    return bucket.size() <= 8 && piece_of(lookup).radius == 0 &&
           piece_of(lookup).window > Follower::max_short && !shape_.is_cached() &&
           tile_.pair.k < flank_size;
  }

  /// A lookup reads a bucket's bounds and then the bucket: two misses in a row.
  /// GCC drops a call to a function that only prefetches, so these are always inlined.
  [[gnu::always_inline]] void prefetch_for(std::span<const Lookup> coming) const {
    constexpr std::size_t stage = 8;
    if (shape_.is_cached() || coming.size() <= 2 * stage) return;
    __builtin_prefetch(tile_.index.starts(piece_of(coming[2 * stage]).letters) +
                       coming[2 * stage].word);
    const Lookup& next = coming[stage];
    const Interval bucket = tile_.index.bucket(next.word, piece_of(next).letters);
    if (skips_flanks(next, bucket)) return;
    if (piece_of(next).left_mask != 0) prefetch<WordIndex::left_low, WordIndex::right_low>(bucket);
    if (piece_of(next).right_mask != 0) {
      prefetch<WordIndex::right_low, WordIndex::plane_count>(bucket);
    }
  }

  template <std::size_t First, std::size_t End>
  [[gnu::always_inline]] void prefetch(Interval bucket) const {
    for (std::size_t plane = First; plane < End; ++plane) {
      __builtin_prefetch(planes_[plane] + bucket.start);
      __builtin_prefetch(planes_[plane] + bucket.start + 31);
    }
  }

  void search_group(std::span<const Lookup> lookups) {
    const Interval own = tile_.index.bucket(key_.word, key_.letters);
    if (is_crowded(own)) {
      for (const Lookup& lookup : lookups) crowded_.push_back(tile_.probe_of(lookup));
    } else if (lookups.size() == 1 && skips_flanks(lookups[0], own)) {
      for (Position entry = own.start; entry < own.end; ++entry) leads_.add(lookups[0], entry);
    } else {
      group_.load(lookups, tile_);
      search({&own, 1}, 0);
      for (Position errors = 1; errors <= key_.radius; ++errors) {
        search({neighbours_.data(),
                list_neighbours(key_.word, key_.letters, errors, neighbours_.data())},
               errors);
      }
    }
  }

  /// A word that fills much of the target, far beyond its share, is quicker to scan for.
  [[nodiscard]] bool is_crowded(Interval bucket) const {
    const std::size_t share = (shape_.size >> shape_.bits * key_.letters) + 1;
    return bucket.size() > 64 + shape_.size / 64 && bucket.size() > 32 * share;
  }

  /// Lists the buckets of the words that differ in exactly `errors` of the last `letters` letters.
  Interval* list_neighbours(Word word, Position letters, Position errors, Interval* out) const {
    const unsigned bits = shape_.bits;
    const Position* starts = tile_.index.starts(key_.letters);
    for (Position letter = errors - 1; letter < letters; ++letter) {
      for (Word change = 1; change < Word{1} << bits; ++change) {
        const Word neighbour = word ^ change << bits * letter;
        if (errors > 1) {
          out = list_neighbours(neighbour, letter, errors - 1, out);
        } else {
          *out++ = {starts[neighbour], starts[neighbour + 1]};
        }
      }
    }
    return out;
  }

  /// Reading the index is bound by memory, so the planes that no lookup needs are left alone.
  void search(std::span<const Interval> buckets, Position errors) {
    if (!group_.reads_left()) {
      search<WordIndex::right_low, WordIndex::plane_count>(buckets, errors);
    } else if (!group_.reads_right()) {
      search<WordIndex::left_low, WordIndex::right_low>(buckets, errors);
    } else {
      search<WordIndex::left_low, WordIndex::plane_count>(buckets, errors);
    }
  }

  template <std::size_t First, std::size_t End>
  void search(std::span<const Interval> buckets, Position errors) {
    if (!shape_.is_cached() && buckets.size() > 1) {
      for (const Interval bucket : buckets) prefetch<First, End>(bucket);
    }
    // A copy pays only where several lookups read several buckets.
    while (!buckets.empty()) {
      const bool worth_copying = group_.size() > 1 && buckets.size() > 1;
      std::size_t count = worth_copying ? buffer_.fill<First, End>(planes_, buckets) : 0;
      if (count > 0) {
        search_buffer(errors);
      } else {
        count = worth_copying ? 1 : buckets.size();
        search_index(buckets.first(count), errors);
      }
      buckets = buckets.subspan(count);
    }
  }

  [[gnu::flatten, gnu::noinline]] void search_buffer(Position errors) {
    group_.search(
        buffer_.planes(), buffer_.as_one_bucket(), errors,
        [&](const Lookup& lookup, Position place) { leads_.add(lookup, buffer_.entry_at(place)); });
  }

  [[gnu::flatten, gnu::noinline]] void search_index(std::span<const Interval> buckets,
                                                    Position errors) {
    group_.search(FlankPlanes(planes_), buckets, errors,
                  [&](const Lookup& lookup, Position entry) { leads_.add(lookup, entry); });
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
  LookupGroup group_;
  std::array<Interval, max_neighbours> neighbours_;
};

inline void search_buckets(const SeedTile& tile, Findings& findings, Windows& crowded) {
  BucketSearch(tile, findings, crowded).run();
}

}  // namespace klcf::KLCF_BUILD
