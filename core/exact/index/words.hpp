// Packing letters into the words and flanks of the word index.
//
// Both keep only a code's low bits. Equal codes stay equal, so packing can hide a mismatch but
// never adds one, and no match is lost.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "core/base/sequence/target.hpp"

namespace klcf {

static_assert(std::endian::native == std::endian::little);

/// A number whose digits are letters, the first one highest. So the words that begin with a
/// shorter word are consecutive.
using Word = std::uint32_t;

/// The letters that a flank holds.
inline constexpr Position flank_size = 16;

/// Planes of 16 letters.
struct Flank {
  std::uint16_t low;
  std::uint16_t high;
};

/// Up to 64 letters as two bit planes: bit i of `low` is bit 0 of the i-th letter.
struct Planes {
  std::uint64_t low;
  std::uint64_t high;

  [[nodiscard]] Flank flank(Position first) const {
    return {static_cast<std::uint16_t>(low >> first), static_cast<std::uint16_t>(high >> first)};
  }
  /// Bit i is set where the i-th letters differ.
  [[nodiscard]] std::uint64_t differences(Planes other) const {
    return (low ^ other.low) | (high ^ other.high);
  }
};

/// The 64 bits from bit `shift` of two words, the low one first.
inline std::uint64_t bits_from(std::uint64_t front, std::uint64_t back, unsigned shift) {
  return front >> shift | back << 1U << (63 - shift);
}

/// The lowest `count` bits, or all of them.
constexpr std::uint64_t low_bits(std::size_t count) {
  return count >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << count) - 1;
}

inline std::uint64_t reversed_bits(std::uint64_t bits) {
  bits = (bits & 0x5555555555555555) << 1U | (bits >> 1U & 0x5555555555555555);
  bits = (bits & 0x3333333333333333) << 2U | (bits >> 2U & 0x3333333333333333);
  return __builtin_bswap64((bits & 0x0F0F0F0F0F0F0F0F) << 4U | (bits >> 4U & 0x0F0F0F0F0F0F0F0F));
}

template <class Visit>
void for_each_bit(std::uint64_t bits, Visit visit) {
  for (; bits != 0; bits &= bits - 1) visit(static_cast<Position>(std::countr_zero(bits)));
}

/// One bit of each code.
template <Position Count>
std::uint64_t plane_at(const Code* codes, unsigned bit) {
  std::uint64_t plane = 0;
  for (Position i = 0; i < Count; i += 8) {
    // The product gathers bit 0 of each byte in its top byte.
    plane |= (eight_codes(codes + i) >> bit & 0x0101010101010101) * 0x0102040810204080 >> 56U << i;
  }
  return plane;
}

template <Position Count>
Planes planes_at(const Code* codes) {
  return {plane_at<Count>(codes, 0), plane_at<Count>(codes, 1)};
}

inline Flank flank_at(const Code* codes) { return planes_at<flank_size>(codes).flank(0); }

/// The word of a flank's first `letters` bases.
inline Word bases_of(Flank flank, Position letters) {
  // Bit i goes to bit 14 - 2i.
  static constexpr auto spread = [] {
    std::array<std::uint16_t, 256> table{};
    for (unsigned byte = 0; byte < table.size(); ++byte) {
      for (unsigned i = 0; i < 8; ++i) table[byte] |= (byte >> i & 1U) << (14 - 2 * i);
    }
    return table;
  }();
  const auto digits = [](unsigned plane) {
    return Word{spread[plane & 0xFFU]} << 16U | spread[plane >> 8U];
  };
  return (digits(flank.high) << 1U | digits(flank.low)) >> (32 - 2 * letters);
}

/// Which of a target's positions an index holds.
struct IndexLayout {
  /// A target below this size always gets one whole index.
  static constexpr std::size_t large_from = 1 << 21;
  static constexpr Position widest_stride = 8;
  /// About what an entry takes, with its share of the table of buckets.
  static constexpr std::size_t entry_bytes = 14;

  /// One in this many. Of as many consecutive words of a match, one is then in the index.
  Position stride = 1;
  /// They are cut into this many slices, which are indexed one at a time, as often as needed.
  Position slices = 1;

  [[nodiscard]] bool is_whole() const { return stride == 1 && slices == 1; }
};

/// How a target's words are formed. It follows from the target's size and letters alone, so costs
/// can be weighed before any index is built.
struct WordShape {
  explicit WordShape(const Target& target, IndexLayout wanted = {});

  IndexLayout layout;
  Position size;    ///< The entries of one slice.
  unsigned bits;    ///< Of each letter in a word: 2 for DNA, else 4.
  Position length;  ///< Of the longest word.
  /// The left flank ends where the word starts, and the right one starts this far into the word,
  /// so that it also follows on from the shorter words.
  Position gap;
  double word_agreement;  ///< The chance that two unrelated letters look equal in a word.
  double flank_agreement;

  [[nodiscard]] std::size_t word_count() const { return std::size_t{1} << bits * length; }

  /// Whether the index is small enough to stay in a core's own cache.
  [[nodiscard]] bool is_cached() const { return size < 100'000; }

  /// The longest word at some codes, given their flank too. That spares DNA a visit to the codes.
  [[nodiscard]] Word word_at(const Code* codes, Flank flank) const {
    return bits == 2 ? bases_of(flank, length) : word_at(codes, length);
  }

  /// The word of the first `letters` codes. Reads up to 16 codes.
  [[nodiscard]] Word word_at(const Code* codes, Position letters) const {
    std::uint64_t front = __builtin_bswap64(eight_codes(codes));
    if (bits == 4) {
      front &= 0x0F0F0F0F0F0F0F0F;
      front = (front | front >> 4U) & 0x00FF00FF00FF00FF;
      front = (front | front >> 8U) & 0x0000FFFF0000FFFF;
      return static_cast<Word>(front | front >> 16U) >> (32 - 4 * letters);
    }
    const auto pack = [](std::uint64_t x) {
      x &= 0x0303030303030303;
      x = (x | x >> 6U) & 0x000F000F000F000F;
      x = (x | x >> 12U) & 0x000000FF000000FF;
      return static_cast<Word>(x | x >> 24U) & 0xFFFFU;
    };
    if (letters <= 8) return pack(front) >> (16 - 2 * letters);
    const Word all = pack(front) << 16U | pack(__builtin_bswap64(eight_codes(codes + 8)));
    return all >> (32 - 2 * letters);
  }
};

}  // namespace klcf
