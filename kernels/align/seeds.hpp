// Filling a genome's table of words, and looking up another genome's words in it.
#pragma once

#include <array>
#include <bit>
#include <optional>

#include "kernels/align/word_stream.hpp"

namespace klcf::KLCF_BUILD {

/// The place of the same word, on either strand, that has the most similar letters around it.
struct Likeness {
  int mismatches;  ///< Of 64.
  Position start;
};

inline Likeness most_alike(const DoubleStrand& query, const SampledWord& word,
                           const DoubleStrand& target, const WordTable& table) {
  const SpacedWords& words = table.words();
  const std::array<Letters, 2> ours{words.around(query, word.start),
                                    words.around(query, words.opposite(query, word.start))};
  Likeness best{64, 0};
  for_each_bit(word.entries, [&](Position entry) {
    const Position start = table.start_of(word.hash, entry);
    const Letters theirs = words.around(target, start);
    for (const bool reverse : {false, true}) {
      const Letters& letters = ours[reverse ? 1 : 0];
      const int mismatches = std::popcount(letters.mismatches(theirs)) +
                             std::popcount(letters.unknown | theirs.unknown) / 2;
      if (mismatches < best.mismatches) {
        best = {mismatches, reverse ? words.opposite(target, start) : start};
      }
    }
  });
  return best;
}

/// Calls tagged(word) on each word, to set its entries. Returns those that have any, whose letters
/// are then on their way.
template <class Tagged>
std::span<const SampledWord> with_entries(std::span<SampledWord> batch, const DoubleStrand& target,
                                          const WordTable& table, const Tagged& tagged) {
  std::size_t kept = 0;
  for (SampledWord word : batch) {
    word.entries = tagged(word);
    batch[kept] = word;
    kept += word.entries != 0 ? 1 : 0;
  }
  for (const SampledWord& word : batch.first(kept)) {
    prefetch_letters(target, table.start_of(word.hash, std::countr_zero(word.entries)));
  }
  return batch.first(kept);
}

/// A repeat gets only a few entries. Its other copies are reached from the letters beside them.
inline void index_words(const DoubleStrand& dna, WordTable& table, std::span<Position> repeated) {
  constexpr int most_copies = 4;
  constexpr int most_mismatches = 12;
  const auto insert = [&](const SampledWord& word) {
    const std::uint32_t tag = table.tag_of(word.hash);
    const std::uint32_t alike = entries_tagged(table, word.hash, tag);
    const std::uint32_t free = entries_tagged(table, word.hash, 0);
    if (free != 0 && std::popcount(alike) < most_copies) {
      table.bucket(word.hash).entries[std::countr_zero(free)] = tag | word.start;
    }
    return alike;
  };
  for (const Interval stretch : dna.stretches()) {
    WordStream stream(dna, table, table.words().starts_in(stretch), table.tests());
    for (std::span batch = stream.next(); !batch.empty(); batch = stream.next()) {
      for (const SampledWord& word : with_entries(batch, dna, table, insert)) {
        Position& own = repeated[word.start / PreparedGenome::repeat_block];
        if (own != 0) continue;
        const auto [mismatches, start] = most_alike(dna, word, dna, table);
        if (mismatches > most_mismatches) continue;
        const Interval other = dna.on_forward({start, start + table.words().span()});
        own = repeated[other.start / PreparedGenome::repeat_block] = 1;
      }
    }
  }
}

inline std::optional<Corner> find_seed(const DoubleStrand& query, const PreparedGenome& target,
                                       Interval starts, unsigned tests) {
  // Unrelated letters around a word have 40 mismatches, and this few about once in 10,000 tries.
  constexpr int most_mismatches = 24;
  const WordTable& table = target.table();
  const Position middle = table.words().span() / 2;
  const auto look_up = [&](const SampledWord& word) {
    return entries_tagged(table, word.hash, table.tag_of(word.hash));
  };
  WordStream stream(query, table, starts, tests);
  for (std::span batch = stream.next(); !batch.empty(); batch = stream.next()) {
    for (const SampledWord& word : with_entries(batch, target.dna(), table, look_up)) {
      const auto [mismatches, start] = most_alike(query, word, target.dna(), table);
      if (mismatches <= most_mismatches) return Corner{word.start + middle, start + middle};
    }
  }
  return std::nullopt;
}

}  // namespace klcf::KLCF_BUILD
