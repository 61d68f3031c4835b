#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "core/aligned/align/spaced_words.hpp"

namespace klcf {

/// A hash table of a sample of a genome's words. A small genome can afford denser and shorter ones.
class WordTable {
 public:
  /// A cache line of entries. Each is the start of a word on the forward strand, with a tag from
  /// the word's hash above it; or 0.
  struct alignas(64) Bucket {
    std::array<std::uint32_t, 16> entries;
  };

  /// Empty, for the words of a genome of this size that pass some tests. AlignKernels::index fills
  /// it. A test can ask for tags as narrow as the largest genomes have.
  WordTable(Position size, unsigned tests, unsigned position_bits = 0)
      : words_(weight_for(size)),
        tests_(tests),
        tag_mask_(~static_cast<std::uint32_t>(
            low_bits(std::max<unsigned>(std::bit_width(size), position_bits)))),
        buckets_(buckets_for(size, tests), Bucket{}) {}

  static std::size_t bytes_for(Position size, unsigned tests) {
    return resident_size(buckets_for(size, tests) * sizeof(Bucket));
  }

  [[nodiscard]] const SpacedWords& words() const { return words_; }
  /// It has the words that pass this many tests.
  [[nodiscard]] unsigned tests() const { return tests_; }

  [[nodiscard]] const Bucket& bucket(std::uint64_t hash) const { return buckets_[index_of(hash)]; }
  [[nodiscard]] Bucket& bucket(std::uint64_t hash) { return buckets_[index_of(hash)]; }
  [[nodiscard]] std::uint32_t tag_mask() const { return tag_mask_; }
  [[nodiscard]] std::uint32_t tag_of(std::uint64_t hash) const {
    const auto tag = static_cast<std::uint32_t>(hash & tag_mask_);
    return tag == 0 ? tag_mask_ : tag;
  }
  [[nodiscard]] Position start_of(std::uint64_t hash, Position entry) const {
    return bucket(hash).entries[entry] & ~tag_mask_;
  }

 private:
  /// At most one lookup in eight meets its word by chance; or one in two, where all is in cache.
  static Position weight_for(Position size) {
    return size < 1U << 18 ? 10 : (static_cast<Position>(std::bit_width(size)) + 7) / 4 * 2;
  }
  /// Half full on average, so a word is seldom left out for lack of room.
  static std::size_t buckets_for(Position size, unsigned tests) { return (size >> tests) / 8 + 1; }

  [[nodiscard]] std::size_t index_of(std::uint64_t hash) const {
    return (hash >> 32U) * buckets_.size() >> 32U;
  }

  SpacedWords words_;
  unsigned tests_;
  std::uint32_t tag_mask_;
  LargeVector<Bucket> buckets_;
};

}  // namespace klcf
