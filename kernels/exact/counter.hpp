#pragma once

#include "kernels/base/lanes.hpp"

namespace klcf::KLCF_BUILD {

/// The digits that a Counter needs for windows of `length` columns. Below the top digit there must
/// be room for k + 1, and above it for the rest of a window.
constexpr std::size_t digits_for(Position length, Position k) {
  return std::max<std::size_t>(std::bit_width(std::max(k, length - k - 1)) + 1, 3);
}

/// A vertical counter of mismatches for each bit of a vector: one vector for each binary digit. It
/// starts biased, so that the top digit is set exactly when there are more than k.
template <std::size_t Digits>
class Counter {
 public:
  /// Not a constructor, since GCC keeps an array of counters in memory once they are copied there.
  void reset(Position k) {
    const Position bias = (Position{1} << (Digits - 1)) - (k + 1);
    unroll<Digits - 1>([&](auto d) { digits_[d] = RawBits{} - (bias >> d & 1U); });
    digits_.back() = RawBits{};
  }

  [[nodiscard]] RawBits too_many() const { return digits_.back(); }

  /// Adds columns with a tree of carry-save adders.
  template <std::size_t Count, std::size_t Digit = 0>
  [[gnu::always_inline]] void add(const std::array<RawBits, Count>& columns) {
    RawBits& digit = digits_[Digit];
    if constexpr (Digit + 1 == Digits) {
      unroll<Count>([&](auto c) { digit ^= columns[c]; });
    } else {
      std::array<RawBits, (Count + 1) / 2> carries;
      unroll<Count / 2>(
          [&](auto c) { carries[c] = full_add(digit, columns[2 * c], columns[2 * c + 1]); });
      if constexpr (Count % 2 == 1) {
        carries.back() = digit & columns.back();
        digit ^= columns.back();
      }
      add<(Count + 1) / 2, Digit + 1>(carries);
    }
  }

  /// Adds one column and subtracts another in one ripple. Where just one of them is set, the digit
  /// flips, and the ripple goes on if the digit became 0 going up or 1 going down.
  template <std::size_t Digit = 0>
  [[gnu::always_inline]] void step(RawBits up, RawBits down) {
    RawBits& first = digits_[Digit];
    first = ternary(first, up, down, [](auto x, auto u, auto d) { return x ^ (u ^ d); });
    RawBits ripple =
        ternary(up, first, down, [](auto u, auto x, auto d) { return (u ^ d) & ~(x ^ d); });
    unroll<Digits - Digit - 1>([&](auto above) {
      RawBits& digit = digits_[Digit + 1 + above];
      digit ^= ripple;
      ripple = ternary(ripple, digit, down, [](auto r, auto x, auto d) { return r & ~(x ^ d); });
    });
  }

  /// The same for two of each, which share the ripple.
  [[gnu::always_inline]] void step(RawBits up, RawBits more_up, RawBits down, RawBits more_down) {
    const RawBits carry = full_add(digits_[0], up, more_up);
    step<1>(carry, full_subtract(digits_[0], down, more_down));
  }

 private:
  std::array<RawBits, Digits> digits_;
};

/// Counts the better of two neighbouring windows, and so moves two columns in one step. They differ
/// in the first column of one and the last of the other, which count as one that mismatches only
/// if both do.
template <std::size_t Digits>
class TwinCounter {
 public:
  void reset(Position k) { counter_.reset(k); }

  [[nodiscard]] RawBits too_many() const { return counter_.too_many(); }

  /// Takes the two columns that the windows do not share, and returns the one to add() for them.
  [[nodiscard, gnu::always_inline]] RawBits ends(RawBits first, RawBits last) {
    last_alone_ = last & ~first;
    return first & last;
  }

  template <std::size_t Count>
  [[gnu::always_inline]] void add(const std::array<RawBits, Count>& columns) {
    counter_.add(columns);
  }

  /// `first` and `last` are the new ends, and the other two are the columns just before those.
  [[gnu::always_inline]] void advance(RawBits before_first, RawBits first, RawBits before_last,
                                      RawBits last) {
    counter_.step(last_alone_, before_last, before_first, first & ~last);
    last_alone_ = last & ~first;
  }

 private:
  Counter<Digits> counter_;
  RawBits last_alone_;  // Mismatches in the last column that are not counted yet.
};

}  // namespace klcf::KLCF_BUILD
