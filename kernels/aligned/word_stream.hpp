#pragma once

#include <array>
#include <bit>
#include <span>

#include "kernels/aligned/walk.hpp"

namespace klcf::KLCF_BUILD {

struct SampledWord {
  Position start;
  std::uint32_t entries;  ///< For the caller's use.
  std::uint64_t hash;
};

/// Bit i says whether entry i of a word's bucket has this tag.
inline std::uint32_t entries_tagged(const WordTable& table, std::uint64_t hash, std::uint32_t tag) {
  const auto& entries = table.bucket(hash).entries;
  std::uint32_t found = 0;
  for (std::size_t i = 0; i < entries.size(); i += Ints::size) {
    const Ints some = Ints::load_aligned(reinterpret_cast<const std::int32_t*>(&entries[i]));
    found |= bits_of((some & Ints(static_cast<std::int32_t>(table.tag_mask()))) ==
                     Ints(static_cast<std::int32_t>(tag)))
             << i;
  }
  return found;
}

/// The sampled words of some letters, a batch at a time. While one batch is used, the buckets of
/// the next are on their way. Batches start small, for a caller that soon has enough.
class WordStream {
 public:
  WordStream(const DoubleStrand& dna, const WordTable& table, Interval starts)
      : dna_(dna), table_(table), words_(table.words()), starts_(starts) {
    fetch();
  }

  /// Empty at the end.
  std::span<SampledWord> next() {
    const std::span ready = std::span(batches_[latest_]).first(count_);
    latest_ ^= 1U;
    wanted_ = std::min(2 * wanted_, most_words);
    fetch();
    return ready;
  }

 private:
  static constexpr std::size_t most_words = 32;

  void fetch() {
    SampledWord* const batch = batches_[latest_].data();
    std::size_t count = 0;
    for (; count < wanted_ && starts_.start < starts_.end; starts_.start += 64) {
      if (lane_ == sampled_.size()) sample();
      std::uint64_t bits = sampled_[lane_++] & low_bits(starts_.end - starts_.start);
      // How many there are is random, so they are written four at a time, and too many.
      SampledWord* out = batch + count;
      count += std::popcount(bits);
      do {
        unroll<4>([&, first = starts_.start](auto) {
          (out++)->start = first + std::countr_zero(bits);
          bits &= bits - 1;
        });
      } while (bits != 0);
    }
    count_ = count;
    for (SampledWord& word : std::span(batch, count)) {
      word.hash = words_.hash_at(dna_, word.start);
      __builtin_prefetch(&table_.bucket(word.hash));
    }
  }

  /// SpacedWords::sampled, for a vector of lanes.
  void sample() {
    Bits chosen(~std::uint64_t{0});
    for (unsigned test = 0; test < table_.tests(); ++test) {
      const auto [left, right] = words_.letters_of(test);
      chosen &= load_plane(dna_, DoubleStrand::low, starts_.start + left) ^
                load_plane(dna_, DoubleStrand::low, starts_.start + right);
    }
    chosen.store_unaligned(sampled_.data());
    lane_ = 0;
  }

  const DoubleStrand& dna_;
  const WordTable& table_;
  const SpacedWords words_;
  Interval starts_;
  std::size_t wanted_ = 2;
  std::array<std::uint64_t, Bits::size> sampled_;
  std::size_t lane_ = Bits::size;
  std::array<std::array<SampledWord, most_words + 64>, 2> batches_;
  unsigned latest_ = 0;
  std::size_t count_ = 0;
};

}  // namespace klcf::KLCF_BUILD
