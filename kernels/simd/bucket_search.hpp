// The seed engine's kernel: looks up words and their neighbours, and tests the flanks.
// core/index/seed_plans.hpp says why this misses no match.
#pragma once

#include <algorithm>
#include <array>

#include "kernels/kernels.hpp"
#include "kernels/simd/flank_buffer.hpp"
#include "kernels/simd/lead_batch.hpp"

namespace klcf::KLCF_BUILD {

class BucketSearch {
 public:
  BucketSearch(const SeedTile& tile, Findings& findings, Windows& crowded)
      : buffer_(tile.index),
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
  void prefetch_ahead_of(std::size_t i) const {
    constexpr std::size_t stage = 4;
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

  void prefetch(Position entry) const {
    unroll<WordIndex::plane_count>(
        [&](auto p) { __builtin_prefetch(tile_.index.plane(p) + entry); });
  }

  void search_group() {
    const Interval own = tile_.index.bucket(key_.word, key_.letters);
    if (is_crowded(own)) {
      for (const Question& question : group()) crowded_.push_back(probe_of(question));
    } else {
      search({&own, 1}, 0);
      for (Position errors = 1; errors <= key_.radius; ++errors) {
        neighbours_.clear();
        list_neighbours(key_.word, key_.letters, errors);
        search(neighbours_, errors);
      }
    }
    group_size_ = 0;
  }

  /// A word that fills much of the target, far beyond its share, is quicker to sweep for.
  [[nodiscard]] bool is_crowded(Interval bucket) const {
    const std::size_t share = (shape_.size >> shape_.bits * key_.letters) + 1;
    return bucket.size() > 64 + shape_.size / 64 && bucket.size() > 32 * share;
  }

  /// Lists the buckets of the words that differ in exactly `errors` of the last `letters` letters.
  void list_neighbours(Word word, Position letters, Position errors) {
    for (Position letter = errors - 1; letter < letters; ++letter) {
      for (Word change = 1; change < Word{1} << shape_.bits; ++change) {
        const Word neighbour = word ^ change << shape_.bits * letter;
        if (errors > 1) {
          list_neighbours(neighbour, letter, errors - 1);
        } else {
          neighbours_.push_back(tile_.index.bucket(neighbour, key_.letters));
        }
      }
    }
  }

  void search(std::span<const Interval> buckets, Position errors) {
    if (!shape_.is_cached()) {
      for (const Interval bucket : buckets) {
        prefetch(bucket.start);
        prefetch(bucket.start + std::min<Position>(bucket.size(), 32));
      }
    }
    for (Interval bucket : buckets) {
      while (bucket.size() >= buffer_.room()) {
        const Position end = bucket.start + buffer_.room();
        if (end > bucket.start) buffer_.append({bucket.start, end});
        bucket.start = end;
        drain(errors);
      }
      buffer_.append(bucket);
    }
    drain(errors);
  }

  void drain(Position errors) {
    for (const Question& question : buffer_.empty() ? group().first(0) : group()) {
      buffer_.search(
          question, static_cast<int>(question.piece->budget - errors),
          [&](Position entry) { leads_.add(probe_of(question), question.piece->offset, entry); });
    }
    buffer_.clear();
  }

  FlankBuffer buffer_;
  const SeedTile& tile_;
  const WordShape shape_;
  LeadBatch leads_;
  Windows& crowded_;
  Key key_{};
  std::array<Question, 512> group_;
  std::size_t group_size_ = 0;
  std::vector<Interval> neighbours_;
};

inline void search_buckets(const SeedTile& tile, Findings& findings, Windows& crowded) {
  BucketSearch(tile, findings, crowded).run();
}

}  // namespace klcf::KLCF_BUILD
