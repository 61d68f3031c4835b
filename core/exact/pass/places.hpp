// How a pass addresses a text, and the two tables that it keeps by place.
#pragma once

#include <cstring>

#include "core/base/system/for_each.hpp"
#include "core/exact/index/words.hpp"

namespace klcf {

/// A lead is this many consecutive starts on one diagonal.
inline constexpr Position lead_starts = 16;

/// A position plus first_place, since a lead may begin before the text does.
using Place = std::uint32_t;
inline constexpr Place first_place = 64;
/// Set in the place of a lead that is near a Border.
inline constexpr Place near_border = Place{1} << 31U;
/// The most letters in a text of a pass.
inline constexpr Position max_pass_size = near_border - 1024;

constexpr std::size_t places_for(Position size) {
  return divide_up(std::size_t{size} + 2 * first_place, 512) * 512 + first_place;
}

/// Where the quick reading of a lead could be wrong: near the end of a record and, if the letters
/// are read from BasePlanes, near a wildcard.
class Borders {
 public:
  /// A lead reads `reach` letters.
  Borders(const Text& text, Position reach, bool wildcards, const ForEach& for_each);

  /// The place, with near_border if that applies.
  [[nodiscard]] Place marked(Place place) const {
    return place | Place{near_[place / step]} << 31U;
  }

 private:
  static constexpr Position step = 16;

  LargeVector<std::uint8_t> near_;
};

/// DNA as two arrays with a bit for each place. Wildcards become random bases, so that a run of
/// them floods no bucket.
class BasePlanes {
 public:
  /// Each array can be read this far past words().
  static constexpr std::size_t spare_words = 3;

  /// As a local value its pointers stay in registers.
  struct View {
    /// at() gives this many.
    static constexpr Position letters = 57;

    [[nodiscard]] Planes at(Place place) const { return {bits(low, place), bits(high, place)}; }
    [[gnu::always_inline]] void prefetch(Place place) const {
      __builtin_prefetch(low + place / 64);
      __builtin_prefetch(high + place / 64);
    }
    static std::uint64_t bits(const std::uint64_t* plane, Place place) {
      return eight_codes(reinterpret_cast<const Code*>(plane) + place / 8) >> place % 8;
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
