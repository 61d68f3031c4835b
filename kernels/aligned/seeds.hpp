// Filling a genome's table of words, and looking up another genome's words in it.
#pragma once

#include <array>
#include <bit>
#include <optional>

#include "kernels/aligned/word_stream.hpp"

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
                                    words.around_opposite(query, word.start)};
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

/// Calls tagged(word) on each word, to set its entries. Returns those that have any, and prefetches
/// their bases.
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
    target.prefetch(table.start_of(word.hash, std::countr_zero(word.entries)));
  }
  return batch.first(kept);
}

/// Marks two near copies for as far as they are alike, both ways from a word of each.
inline void mark_repeat(const DoubleStrand& dna, Corner from, std::span<Position> repeated) {
  constexpr Position block = PreparedGenome::repeat_block;
  const auto mark_of = [&](Position p) -> Position& {
    return repeated[dna.on_forward({p, p + 1}).start / block];
  };
  mark_of(from.query) = mark_of(from.target) = 1;
  for (const Corner start :
       {from, Corner{dna.mirror(from.query + 1), dna.mirror(from.target + 1)}}) {
    const Position room = std::min(dna.stretch_at(start.query).end - start.query,
                                   dna.stretch_at(start.target).end - start.target);
    for (Position done = block; done < room; done += block) {
      const Corner at = along(start, done);
      const Letters ours = dna.at(std::int64_t{at.query} - block / 2);
      const Letters theirs = dna.at(std::int64_t{at.target} - block / 2);
      if (mark_of(at.query) != 0 ||
          std::popcount(ours.mismatches(theirs)) > aligner_parameters.repeat_mismatches) {
        break;
      }
      mark_of(at.query) = 1;
      mark_of(at.target) = 1;
    }
  }
}

/// A repeat gets only a few entries. Its other copies are reached from the letters beside them.
inline void index_words(const DoubleStrand& dna, WordTable& table, std::span<Position> repeated) {
  // The larger the genome, the narrower the tags, so equal ones need not mean equal words.
  const auto has_enough = [&](const SampledWord& word, std::uint32_t alike) {
    if (std::popcount(alike) < aligner_parameters.copies_in_table) return false;
    int copies = 0;
    for_each_bit(alike, [&](Position entry) {
      copies += table.words().hash_at(dna, table.start_of(word.hash, entry)) == word.hash ? 1 : 0;
    });
    return copies >= aligner_parameters.copies_in_table;
  };
  const auto insert = [&](const SampledWord& word) {
    const std::uint32_t tag = table.tag_of(word.hash);
    const std::uint32_t alike = entries_tagged(table, word.hash, tag);
    const std::uint32_t free = entries_tagged(table, word.hash, 0);
    if (free != 0 && !has_enough(word, alike)) {
      table.bucket(word.hash).entries[std::countr_zero(free)] = tag | word.start;
    }
    return repeated.empty() ? 0 : alike;
  };
  const Position middle = table.words().span() / 2;
  for (const Interval stretch : dna.stretches()) {
    WordStream stream(dna, table, table.words().starts_in(stretch));
    for (std::span batch = stream.next(); !batch.empty(); batch = stream.next()) {
      for (const SampledWord& word : with_entries(batch, dna, table, insert)) {
        if (repeated[(word.start + middle) / PreparedGenome::repeat_block] != 0) continue;
        const auto [mismatches, start] = most_alike(dna, word, dna, table);
        if (mismatches > aligner_parameters.repeat_mismatches) continue;
        mark_repeat(dna, {word.start + middle, start + middle}, repeated);
      }
    }
  }
}

inline std::optional<Corner> find_seed(const DoubleStrand& query, const DoubleStrand& target,
                                       const WordTable& table, Interval starts) {
  const Position middle = table.words().span() / 2;
  const auto look_up = [&](const SampledWord& word) {
    return entries_tagged(table, word.hash, table.tag_of(word.hash));
  };
  WordStream stream(query, table, starts);
  for (std::span batch = stream.next(); !batch.empty(); batch = stream.next()) {
    for (const SampledWord& word : with_entries(batch, target, table, look_up)) {
      const auto [mismatches, start] = most_alike(query, word, target, table);
      if (mismatches <= aligner_parameters.seed_mismatches) {
        return Corner{word.start + middle, start + middle};
      }
    }
  }
  return std::nullopt;
}

}  // namespace klcf::KLCF_BUILD
