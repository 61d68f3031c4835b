// Looks up a query's words in the target's table, a batch at a time, so that the cache misses
// overlap.
#pragma once

#include <array>
#include <bit>
#include <optional>

#include "kernels/align/walk.hpp"

namespace klcf::KLCF_BUILD {

class SeedSearch {
 public:
  SeedSearch(const DoubleStrand& query, const PreparedGenome& target)
      : query_(query), target_(target), words_(target.words()) {}

  std::optional<Corner> run(Interval starts, unsigned tests) {
    // The first word is often a seed, so batches start small. While one is tried, the buckets of
    // the next are on their way.
    std::size_t wanted = 2;
    Batch* tried = &batches_[0];
    Batch* next = &batches_[1];
    for (fetch(*tried, starts, tests, wanted); tried->count > 0; std::swap(tried, next)) {
      fetch(*next, starts, tests, wanted = std::min(2 * wanted, most_words));
      for (const Word& word : those_in_table(*tried)) {
        if (const auto seed = best_place(word)) return seed;
      }
    }
    return std::nullopt;
  }

 private:
  static constexpr std::size_t most_words = 32;

  struct Word {
    Position start;
    std::uint32_t entries;  // Bit i: entry i of its bucket has its tag.
    std::uint64_t hash;
  };

  struct Batch {
    std::size_t count;
    std::array<Word, most_words + 64> words;
  };

  [[nodiscard]] Position start_of(const Word& word, Position entry) const {
    return target_.bucket(word.hash).entries[entry] & ~target_.tag_mask();
  }

  /// Takes at least `wanted` words from the front of `starts`, if it has them.
  void fetch(Batch& batch, Interval& starts, unsigned tests, std::size_t wanted) {
    std::size_t count = 0;
    for (; count < wanted && starts.start < starts.end; starts.start += 64) {
      if (lane_ == sampled_.size()) sample(starts.start, tests);
      std::uint64_t bits = sampled_[lane_++] & low_bits(starts.end - starts.start);
      // How many there are is random, so they are written four at a time, and too many.
      Word* out = &batch.words[count];
      count += std::popcount(bits);
      do {
        unroll<4>([&](auto) {
          (out++)->start = starts.start + std::countr_zero(bits);
          bits &= bits - 1;
        });
      } while (bits != 0);
    }
    batch.count = count;
    for (Word& word : std::span(batch.words).first(count)) {
      word.hash = words_.hash_at(query_, word.start);
      __builtin_prefetch(&target_.bucket(word.hash));
    }
  }

  /// SpacedWords::sampled, for a vector of lanes.
  void sample(Position first, unsigned tests) {
    Bits chosen(~std::uint64_t{0});
    for (unsigned test = 0; test < tests; ++test) {
      const auto [left, right] = words_.letters_of(test);
      chosen &= load_plane(query_, DoubleStrand::low, first + left) ^
                load_plane(query_, DoubleStrand::low, first + right);
    }
    chosen.store_unaligned(sampled_.data());
    lane_ = 0;
  }

  std::span<const Word> those_in_table(Batch& batch) const {
    const Ints mask(static_cast<std::int32_t>(target_.tag_mask()));
    std::size_t kept = 0;
    for (Word word : std::span(batch.words).first(batch.count)) {
      const auto& entries = target_.bucket(word.hash).entries;
      const Ints tag(static_cast<std::int32_t>(target_.tag_of(word.hash)));
      word.entries = 0;
      for (std::size_t i = 0; i < entries.size(); i += Ints::size) {
        const Ints some = Ints::load_aligned(reinterpret_cast<const std::int32_t*>(&entries[i]));
        word.entries |= bits_of((some & mask) == tag) << i;
      }
      batch.words[kept] = word;
      kept += word.entries != 0 ? 1 : 0;
    }
    const std::span found = std::span(batch.words).first(kept);
    for (const Word& word : found) {
      const Position start = start_of(word, std::countr_zero(word.entries));
      __builtin_prefetch(target_.dna().word(DoubleStrand::low, start));
      __builtin_prefetch(target_.dna().word(DoubleStrand::high, start));
    }
    return found;
  }

  /// Unrelated letters around a word have 40 mismatches, and 24 about once in 10,000 tries.
  [[nodiscard]] std::optional<Corner> best_place(const Word& word) const {
    int least = 25;
    std::optional<Corner> best;
    const std::array<Letters, 2> ours{words_.around(query_, word.start),
                                      words_.around(query_, words_.opposite(query_, word.start))};
    for_each_bit(word.entries, [&](Position entry) {
      const Position start = start_of(word, entry);
      const Letters theirs = words_.around(target_.dna(), start);
      for (const bool reverse : {false, true}) {
        const Letters& letters = ours[reverse ? 1 : 0];
        const int mismatches = std::popcount(letters.mismatches(theirs)) +
                               std::popcount(letters.unknown | theirs.unknown) / 2;
        if (mismatches >= least) continue;
        least = mismatches;
        const Position there = reverse ? words_.opposite(target_.dna(), start) : start;
        best = Corner{word.start + words_.span() / 2, there + words_.span() / 2};
      }
    });
    return best;
  }

  const DoubleStrand& query_;
  const PreparedGenome& target_;
  const SpacedWords words_;
  std::array<std::uint64_t, Bits::size> sampled_;
  std::size_t lane_ = Bits::size;
  std::array<Batch, 2> batches_;
};

inline std::optional<Corner> find_seed(const DoubleStrand& query, const PreparedGenome& target,
                                       Interval starts, unsigned tests) {
  return SeedSearch(query, target).run(starts, tests);
}

}  // namespace klcf::KLCF_BUILD
