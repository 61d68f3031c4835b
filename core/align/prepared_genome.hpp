#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/align/spaced_words.hpp"

namespace klcf {

/// A genome that is ready to be aligned with any other: its letters, and a hash table of a sample
/// of its words. A small genome can afford denser and shorter words.
class PreparedGenome {
 public:
  /// A cache line of entries. Each is the start of a word on the forward strand, with some bits of
  /// the word's hash above it; or 0.
  struct alignas(64) Bucket {
    std::array<std::uint32_t, 16> entries;
  };

  explicit PreparedGenome(const Text& text);

  static std::size_t bytes_for(Position size);

  [[nodiscard]] const DoubleStrand& dna() const { return dna_; }
  [[nodiscard]] const SpacedWords& words() const { return words_; }
  /// The table has the words that pass this many tests.
  [[nodiscard]] unsigned tests() const { return tests_for(dna_.size()); }

  [[nodiscard]] const Bucket& bucket(std::uint64_t hash) const { return table_[index_of(hash)]; }
  /// The bits of an entry that are not the start.
  [[nodiscard]] std::uint32_t tag_mask() const { return tag_mask_; }
  [[nodiscard]] std::uint32_t tag_of(std::uint64_t hash) const {
    const auto tag = static_cast<std::uint32_t>(hash & tag_mask_);
    return tag == 0 ? tag_mask_ : tag;
  }

  /// About how many of these letters, of either strand, have a near copy elsewhere in the genome.
  [[nodiscard]] Position repeated_letters(Interval span) const;

 private:
  static constexpr Position repeat_block = 64;

  static unsigned tests_for(Position size) { return size < 1U << 19 ? 2 : 3; }
  static std::size_t buckets_for(Position size);
  [[nodiscard]] std::size_t index_of(std::uint64_t hash) const {
    return (hash >> 32U) * table_.size() >> 32U;
  }
  void insert(Position start, std::uint64_t hash);

  DoubleStrand dna_;
  SpacedWords words_;
  std::uint32_t tag_mask_;
  LargeVector<Bucket> table_;
  std::vector<Position> repeated_before_;  // For each block, how many earlier ones are repeats.
};

}  // namespace klcf
