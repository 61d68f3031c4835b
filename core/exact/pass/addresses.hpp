// How a pass addresses a text, and the two tables that it keeps by address.
#pragma once

#include "core/base/system/for_each.hpp"
#include "core/exact/index/words.hpp"

namespace klcf {

/// A lead is this many consecutive starts on one diagonal.
inline constexpr Position lead_starts = 16;

/// A position plus first_address, since a lead may begin before the text does.
using Address = std::uint32_t;
inline constexpr Address first_address = 64;
/// Set in the address of a lead that is near a Border.
inline constexpr Address near_border = Address{1} << 31U;
/// The most letters in a text of a pass.
inline constexpr Position max_pass_size = near_border - 1024;

constexpr std::size_t addresses_for(Position size) {
  return divide_up(std::size_t{size} + 2 * first_address, 512) * 512 + first_address;
}

/// Where the quick reading of a lead could be wrong: near the end of a record and, if the letters
/// are read from BasePlanes, near a wildcard.
class Borders {
 public:
  /// A lead reads `reach` letters.
  Borders(const Text& text, Position reach, bool wildcards, const ForEach& for_each);

  /// The address, with near_border if that applies.
  [[nodiscard]] Address marked(Address address) const {
    const Position s = address / step;
    return address | static_cast<Address>(near_[s / 64] >> s % 64) << 31U;
  }

 private:
  static constexpr Position step = 16;

  void mark(Interval steps);

  /// A bit for each step. Every tile of a join reads them all, so they must stay in the cache.
  LargeVector<std::uint64_t> near_;
};

/// DNA as two arrays with a bit for each address. Wildcards become random bases, so that a run of
/// them floods no bucket.
class BasePlanes {
 public:
  /// Each array can be read this far past words().
  static constexpr std::size_t spare_words = 3;

  /// As a local value its pointers stay in registers.
  struct View {
    /// at() gives this many.
    static constexpr Position letters = 57;

    [[nodiscard]] Planes at(Address address) const {
      return {bits(low, address), bits(high, address)};
    }
    [[gnu::always_inline]] void prefetch(Address address) const {
      __builtin_prefetch(low + address / 64);
      __builtin_prefetch(high + address / 64);
    }
    static std::uint64_t bits(const std::uint64_t* plane, Address address) {
      return eight_codes(reinterpret_cast<const Code*>(plane) + address / 8) >> address % 8;
    }

    const std::uint64_t* low;
    const std::uint64_t* high;
  };

  /// Two texts should differ in their `noise`.
  BasePlanes(const Text& text, std::uint64_t noise, const ForEach& for_each);
  /// A word for each probe, with the 64 letters from its start.
  BasePlanes(const Text& text, std::span<const Interval> probes, const ForEach& for_each);

  /// Whole vectors of any width, which end with random bases.
  [[nodiscard]] std::size_t words() const { return low_.size() - spare_words; }
  [[nodiscard]] View view() const { return {low_.data(), high_.data()}; }

 private:
  /// start_of(i) is the position of the letters of word i, for `size` letters in all.
  template <class StartOf>
  BasePlanes(const Text& text, Position size, std::uint64_t noise, const ForEach& for_each,
             StartOf start_of);

  LargeVector<std::uint64_t> low_;
  LargeVector<std::uint64_t> high_;
};

}  // namespace klcf
