// Testing the flanks of index entries for many lookups, a bit for each entry. Turning the entries
// on their side costs as much as a few tests, and spares each test its popcounts.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "kernels/exact/flank_test.hpp"

namespace klcf::KLCF_BUILD {

/// A block of entries. The columns are the letters of the left flank, and then those of the right
/// flank that lie past the word. Bit r of lane l is entry r * Shorts::size + l.
class SlicedFlanks {
 public:
  static constexpr Position entries = 16 * Shorts::size;
  /// The counters have four digits.
  static constexpr int max_budget = 15;

  /// Columns are added eight at a time.
  static constexpr std::size_t max_octets = 2 * flank_size / 8;

  /// A FlankTest, as the rows to add up.
  struct Recipe {
    std::array<std::uint16_t, 8 * max_octets> rows;  ///< As offsets in 64-bit words.
    std::int16_t budget;
    std::uint16_t lookup;
  };

  /// For a right flank that starts `overlap` letters within the word.
  static std::size_t octets_of(const FlankTest& test, Position overlap) {
    const std::size_t right = std::bit_width(unsigned{test.right_mask} >> overlap);
    return divide_up(
        std::max<std::size_t>(flank_size - std::countr_zero(test.left_mask) + right, 1), 8);
  }

  /// Lists the test's rows from its first column on, a lane for each. Unused columns get row 0.
  static void write(const FlankTest& test, Position overlap, Recipe& recipe) {
    const Position first = std::countr_zero(test.left_mask);
    const auto columns = [&](unsigned left, unsigned right) {
      return (left | right >> overlap << flank_size) >> first;
    };
    const unsigned low = columns(test.left.low, test.right.low);
    const unsigned high = columns(test.left.high, test.right.high);
    const unsigned mask = columns(test.left_mask, test.right_mask);
    recipe.budget = static_cast<std::int16_t>(std::popcount(mask) - test.too_few - 1);
    recipe.lookup = test.lookup;
    static constexpr auto bit_table = tabulate<2 * flank_size>(
        [](unsigned c) { return static_cast<std::int16_t>(1U << c % 16); });
    static constexpr auto row_table = tabulate<2 * flank_size>(
        [](unsigned c) { return static_cast<std::int16_t>((1 + 4 * c) * Bits::size); });
    for (std::size_t c = 0; c < recipe.rows.size(); c += Shorts::size) {
      // Lane i tests bit c + i, which lies in the low or the high half.
      const auto has = [&](unsigned bits) {
        const Shorts halves = select(Shorts::load_unaligned(&row_table[c]) < Shorts(row_table[16]),
                                     Shorts(static_cast<std::int16_t>(bits)),
                                     Shorts(static_cast<std::int16_t>(bits >> 16U)));
        return (halves & Shorts::load_unaligned(&bit_table[c])) != Shorts(0);
      };
      Shorts rows = Shorts::load_unaligned(&row_table[c]) +
                    Shorts(static_cast<std::int16_t>(4 * first * Bits::size));
      rows = select(has(low), rows + Shorts(Bits::size), rows);
      rows = select(has(high), rows + Shorts(2 * Bits::size), rows);
      select(has(mask), rows, Shorts(0))
          .store_unaligned(reinterpret_cast<std::int16_t*>(&recipe.rows[c]));
    }
  }

  SlicedFlanks() { std::fill_n(rows_.begin(), Bits::size, 0); }

  /// Takes one side of the entries from `first`. The right side must come before the left.
  void load(const FlankPlanes& planes, WordIndex::Plane side, std::size_t first, Position overlap) {
    const auto lows = transposed(planes[side] + first);
    const auto highs = transposed(planes[side + 1] + first);
    std::uint64_t* row =
        &rows_[Bits::size * (1 + (side == WordIndex::left_low ? 0 : 4 * (flank_size - overlap)))];
    unroll<flank_size>([&](auto column) {
      const auto add_row = [&](auto function) {
        ternary(lows[column], highs[column], highs[column], function).store_aligned(row);
        row += Bits::size;
      };
      add_row([](auto low, auto high, auto) { return low | high; });
      add_row([](auto low, auto high, auto) { return ~low | high; });
      add_row([](auto low, auto high, auto) { return low | ~high; });
      add_row([](auto low, auto high, auto) { return ~(low & high); });
    });
  }

  /// Sets the bits of the entries with more mismatches than the budget, less `errors`.
  template <std::size_t Octets>
  [[nodiscard]] Bits failures(const Recipe& recipe, Position errors) const {
    // The counters start so that one mismatch too many carries out of the top digit.
    static constexpr auto digits_of = tabulate<max_budget + 1>([](unsigned value) {
      return tabulate<4>([=](auto d) { return std::uint64_t{0} - (value >> d & 1U); });
    });
    const auto& bias = digits_of[max_budget - (recipe.budget - errors)];
    Bits ones(bias[0]);
    Bits twos(bias[1]);
    Bits fours(bias[2]);
    Bits eights(bias[3]);
    Bits failed(0);
    unroll<Octets>([&](auto octet) {
      const auto row = [&](std::size_t i) {
        return Bits::load_aligned(rows_.data() + recipe.rows[8 * octet + i]);
      };
      const auto add_two = [&](std::size_t i) { return full_add(ones, row(i), row(i + 1)); };
      const auto add_four = [&](std::size_t i) {
        const Bits carry = add_two(i);
        return full_add(twos, carry, add_two(i + 2));
      };
      const Bits half = add_four(0);
      const Bits carry = full_add(fours, half, add_four(4));
      failed = ternary(failed, eights, carry, [](auto f, auto a, auto b) { return f | (a & b); });
      eights |= carry;
    });
    return failed;
  }

  /// The entry of a bit of a 64-bit lane.
  static Position entry_of(Position lane, Position bit) {
    return bit % 16 * Shorts::size + 4 * lane + bit / 16;
  }

 private:
  /// Transposes the 16 x 16 bits of each lane of 16 vectors, by swapping ever smaller corners.
  static std::array<Bits, 16> transposed(const std::int16_t* flanks) {
    std::array<Bits, 16> v;
    unroll<16>([&](auto r) {
      v[r] = reinterpret<Bits>(Shorts::load_unaligned(flanks + r * Shorts::size));
    });
    unroll<4>([&](auto stage) {
      constexpr int step = 8 >> stage;
      // The low half of every 2 * step bits.
      const Bits front(~std::uint64_t{0} / ((1U << step) + 1));
      const auto choose = [](auto a, auto b, auto first) { return (a & first) | (b & ~first); };
      unroll<8>([&](auto pair) {
        constexpr std::size_t r = pair / step * 2 * step + pair % step;
        const Bits top = v[r];
        v[r] = ternary(top, v[r + step] << step, front, choose);
        v[r + step] = ternary(top >> step, v[r + step], front, choose);
      });
    });
    return v;
  }

  /// Row 1 + 4c + x marks the entries whose letter in column c is not x. Row 0 marks none.
  alignas(64) std::array<std::uint64_t, (1 + 4 * 2 * flank_size) * Bits::size> rows_;
};

}  // namespace klcf::KLCF_BUILD
