#pragma once

#include <algorithm>
#include <cstdint>

#include "core/aligned/align/double_strand.hpp"
#include "core/base/system/hash.hpp"

namespace klcf {

/// Words of the pattern 11011...011, which skips the letter of each codon that changes most.
///
/// A word is sampled by tests of its own letters, so homologous words are sampled together. Test i
/// asks that just one of the i-th letters from its two ends be a purine. That holds for half of all
/// words at any GC content and for none in poly-A, is the same on both strands, and takes one xor
/// for 64 words.
class SpacedWords {
 public:
  /// The weight is the number of letters that count: even, and at most 20.
  explicit constexpr SpacedWords(Position weight)
      : weight_(weight), span_(weight / 2 * 3 - 1), mask_(0xDB6DB6DB & low_bits(span_)) {}

  [[nodiscard]] Position weight() const { return weight_; }
  [[nodiscard]] Position span() const { return span_; }

  /// The two letters that a test reads. There are weight / 2 tests.
  [[nodiscard]] std::array<Position, 2> letters_of(unsigned test) const {
    return {test + test / 2, span_ - 1 - (test + test / 2)};
  }

  /// Bit i says whether the word at p + i starts before `end`, and passes the first `tests`.
  [[nodiscard]] std::uint64_t sampled(const DoubleStrand& dna, Position p, Position end,
                                      unsigned tests) const {
    std::uint64_t chosen = low_bits(end - p);
    for (unsigned test = 0; test < tests; ++test) {
      const auto [left, right] = letters_of(test);
      chosen &= dna.bits(DoubleStrand::low, p + left) ^ dna.bits(DoubleStrand::low, p + right);
    }
    return chosen;
  }

  /// Where the words that lie within a stretch start.
  [[nodiscard]] Interval starts_in(Interval stretch) const {
    return {stretch.start, stretch.end - std::min(stretch.size(), span_ - 1)};
  }

  /// Calls visit(start) for the sampled words of the forward strand.
  template <class Visit>
  void for_each(const DoubleStrand& dna, unsigned tests, Visit visit) const {
    for (const Interval stretch : dna.stretches()) {
      const Interval starts = starts_in(stretch);
      for (Position p = starts.start; p < starts.end; p += 64) {
        for_each_bit(sampled(dna, p, starts.end, tests), [&](Position i) { visit(p + i); });
      }
    }
  }

  [[nodiscard]] std::uint64_t word_at(const DoubleStrand& dna, Position start) const {
    return (dna.few_bits(DoubleStrand::low, start) & mask_) |
           (dna.few_bits(DoubleStrand::high, start) & mask_) << 32U;
  }
  /// Where the same letters start on the other strand.
  [[nodiscard]] Position opposite(const DoubleStrand& dna, Position start) const {
    return dna.mirror(start + span_);
  }
  /// The same on both strands.
  [[nodiscard]] std::uint64_t hash_at(const DoubleStrand& dna, Position start) const {
    // Reading the other strand would miss the cache as often again.
    const std::uint64_t word = word_at(dna, start);
    const std::uint64_t turned = reversed_bits(word ^ (mask_ | mask_ << 32U)) >> (32 - span_);
    return scramble(std::min(word, std::rotl(turned, 32)));
  }

  /// The 64 letters that have the word in their middle.
  [[nodiscard]] Letters around(const DoubleStrand& dna, Position start) const {
    return dna.at(std::int64_t{start} - (64 - span_) / 2);
  }
  /// Those of its opposite.
  [[nodiscard]] Letters around_opposite(const DoubleStrand& dna, Position start) const {
    return dna.before(std::int64_t{start} + span_ + (64 - span_) / 2);
  }

 private:
  Position weight_;
  Position span_;
  std::uint64_t mask_;
};

}  // namespace klcf
