#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/aligned/align/double_strand.hpp"

namespace klcf {

/// A sketch is a FracMinHash: the k-mers whose hash is below its limit. So a sparser sketch is a
/// prefix of a denser one, and any two can be compared at the lower limit.
using HashLimit = std::uint64_t;
inline constexpr HashLimit all_hashes = HashLimit{1} << 32U;

/// The 16 letters on each side of a word, as planes. The left side is in the low halves.
struct Flanks {
  std::uint32_t low;
  std::uint32_t high;

  [[nodiscard]] std::uint32_t mismatches(Flanks other) const {
    return (low ^ other.low) | (high ^ other.high);
  }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implicit 0 for a pointer.
  friend auto operator<=>(const Flanks&, const Flanks&) = default;
};

/// Stores hold these bytes, so neither they nor the way they are made may change.
struct SketchWord {
  std::uint32_t hash;
  Flanks flanks;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implicit 0 for a pointer.
  friend auto operator<=>(const SketchWord&, const SketchWord&) = default;
};

/// A sample of a genome's SpacedWords, by rising hash. The copies of a repeat count once,
/// and microsatellites not at all.
struct Sketch {
  Position weight = 0;  ///< 0: there is none.
  HashLimit limit = 0;
  std::vector<SketchWord> words{};

  [[nodiscard]] bool serves(Position wanted_weight, HashLimit wanted_limit) const {
    return weight == wanted_weight && limit >= wanted_limit;
  }
  [[nodiscard]] std::span<const SketchWord> below(HashLimit lower) const;
  [[nodiscard]] std::size_t bytes() const { return words.capacity() * sizeof(SketchWord); }
};

/// Low hashes are the most common in sketches, so an index spreads them again. Packs rely on it.
constexpr std::uint32_t mixed(std::uint32_t hash) { return hash * 0x9E3779B1U; }

/// With a `partner`, it keeps little more than the words whose hash that has too.
Sketch sketch_of(const DoubleStrand& dna, Position weight, HashLimit limit,
                 const Sketch* partner = nullptr);

/// Without a library call, which is what std::popcount is on the oldest x86-64.
constexpr std::uint32_t bits_by_half(std::uint32_t bits) {
  bits -= bits >> 1U & 0x55555555U;
  bits = (bits & 0x33333333U) + (bits >> 2U & 0x33333333U);
  bits = (bits + (bits >> 4U)) & 0x0F0F0F0FU;
  return (bits + (bits >> 8U)) & 0x001F001FU;
}

/// The mismatches on each side.
struct FlankMismatches {
  std::uint32_t left;
  std::uint32_t right;

  FlankMismatches(Flanks a, Flanks b)
      : left(bits_by_half(a.mismatches(b)) & 0xFFFFU),
        right(bits_by_half(a.mismatches(b)) >> 16U) {}
};

}  // namespace klcf
