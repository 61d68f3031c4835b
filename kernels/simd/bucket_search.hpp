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
    for (std::size_t i = 0; i < tile_.lookups.size(); ++i) {
      prefetch_ahead_of(i);
      const Lookup lookup = tile_.lookups[i];
      const Piece& piece = tile_.pieces[lookup.piece];
      const Code* codes = tile_.pair.query.data() + lookup.position;
      const Key key{shape_.word_at(codes, piece.letters), piece.letters, piece.radius};
      if (group_size_ == group_.size() || (group_size_ > 0 && key != key_)) search_group();
      key_ = key;
      left_masks_ |= piece.left_mask;
      right_masks_ |= piece.right_mask;
      group_[group_size_++] = {lookup.position, &piece,
                               piece.left_mask == 0 ? Flank{} : flank_at(codes - flank_size),
                               flank_at(codes + shape_.gap)};
    }
    if (group_size_ > 0) search_group();
    leads_.flush();
  }

 private:
  struct Key {
    Word word;
    Position letters;
    Position radius;
    friend bool operator==(const Key&, const Key&) = default;
  };

  static Interval probe_of(const Question& question) {
    const Position start = question.position - question.piece->offset;
    return {start, start + question.piece->window};
  }

  [[nodiscard]] std::span<const Question> group() const { return {group_.data(), group_size_}; }

  /// A lookup reads the query, then a bucket's bounds, then the bucket: three misses in a row.
  /// GCC drops a call to a function that only prefetches, so these are always inlined.
  [[gnu::always_inline]] void prefetch_ahead_of(std::size_t i) const {
    constexpr std::size_t stage = 8;
    if (shape_.is_cached() || i + 3 * stage >= tile_.lookups.size()) return;
    const auto codes = [&](std::size_t n) {
      return tile_.pair.query.data() + tile_.lookups[i + n * stage].position;
    };
    __builtin_prefetch(codes(3) - flank_size);
    __builtin_prefetch(codes(3) + shape_.gap + flank_size);
    if (group_size_ > 1) return;  // The lookups are sorted, and the buckets already on their way.
    const Position letters = shape_.length;
    __builtin_prefetch(tile_.index.bucket_start(shape_.word_at(codes(2), letters), letters));
    prefetch(*tile_.index.bucket_start(shape_.word_at(codes(1), letters), letters));
  }

  template <std::size_t First = 0, std::size_t End = WordIndex::plane_count>
  [[gnu::always_inline]] void prefetch(Position entry) const {
    for (std::size_t plane = First; plane < End; ++plane)
      __builtin_prefetch(planes_[plane] + entry);
  }

  void search_group() {
    const Interval own = tile_.index.bucket(key_.word, key_.letters);
    if (is_crowded(own)) {
      for (const Question& question : group()) crowded_.push_back(probe_of(question));
    } else {
      search({&own, 1}, 0);
      for (Position errors = 1; errors <= key_.radius; ++errors) {
        search({neighbours_.data(),
                list_neighbours(key_.word, key_.letters, errors, neighbours_.data())},
               errors);
      }
    }
    group_size_ = left_masks_ = right_masks_ = 0;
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

  /// Reading the index is bound by memory, so the planes that no question needs are left alone.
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
      for (const Question& question : group()) {
        search_flanks(planes, some, question, static_cast<int>(question.piece->budget - errors),
                      [&](Position place) {
                        leads_.add(probe_of(question), question.piece->offset, entry_at(place));
                      });
      }
    };
    // A copy pays only where several questions read several buckets.
    while (!buckets.empty()) {
      const bool worth_copying = group_size_ > 1 && buckets.size() > 1;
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
  std::array<Question, 512> group_;
  std::size_t group_size_ = 0;
  unsigned left_masks_ = 0;  // Of the group, or-ed together.
  unsigned right_masks_ = 0;
  std::array<Interval, max_neighbours> neighbours_;
};

inline void search_buckets(const SeedTile& tile, Findings& findings, Windows& crowded) {
  BucketSearch(tile, findings, crowded).run();
}

}  // namespace klcf::KLCF_BUILD
