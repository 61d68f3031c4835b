// The proof that a family of seeds is lossless, for the program that makes the table and for the
// test that checks it.
#pragma once

#include <algorithm>
#include <vector>

#include "core/exact/pass/seed_family.hpp"

namespace klcf {

/// A dynamic program over the columns of a window, from the last. Its state is which of the few
/// columns before match, as far back as a seed reaches, with the newest in the highest bit. So the
/// work follows 2^span, and not the number of patterns.
class SeedProof {
 public:
  /// The fewest mismatches with which a window breaks every placement. The family is lossless for
  /// any k below that.
  Position solve(std::span<const SpacedSeed> seeds, Position length) {
    bits_ = 1;
    for (const SpacedSeed& seed : seeds) bits_ = std::max(bits_, seed.span() - 1);
    const std::size_t states = std::size_t{1} << bits_;
    fewest_.resize((length + 1) * states);
    std::fill_n(&fewest_[length * states], states, 0);
    intact_.assign(states, 0);
    for (Position column = length; column-- > 0;) {
      for (const SpacedSeed& seed : seeds) {
        const bool was_placed = column + 1 < length && ends_at(seed, column + 1);
        if (ends_at(seed, column) != was_placed) mark(seed, was_placed ? -1 : 1);
      }
      const std::uint8_t* __restrict next = &fewest_[(column + 1) * states];
      const std::uint8_t* __restrict intact = intact_.data();
      std::uint8_t* __restrict now = &fewest_[column * states];
      for (std::size_t s = 0; s < states / 2; ++s) {
        const std::uint8_t missing = next[s] + 1;
        const std::uint8_t best = std::min(missing, next[s + states / 2]);
        now[2 * s] = intact[2 * s] != 0 ? missing : best;
        now[2 * s + 1] = intact[2 * s + 1] != 0 ? missing : best;
      }
    }
    return fewest_[0];
  }

  /// After solve(): a window with at most k mismatches that breaks every placement, as a bit for
  /// each column that matches. There must be one. below(n) draws a number under n.
  template <class Below>
  std::uint64_t escape(std::span<const SpacedSeed> seeds, Position length, Position k,
                       Below below) const {
    std::uint64_t matches = 0;
    std::uint32_t state = 0;
    for (Position column = 0; column < length; ++column) {
      const std::uint8_t* next = &fewest_[std::size_t{column + 1} << bits_];
      const std::uint32_t matched = state | 1U << bits_;
      const auto completes = [&](const SpacedSeed& seed) {
        return ends_at(seed, column) && (mask_of(seed) & ~matched) == 0;
      };
      const bool is_match = (next[state >> 1U] >= k || below(length - column) >= k) &&
                            next[matched >> 1U] <= k && std::ranges::none_of(seeds, completes);
      matches |= std::uint64_t{is_match} << column;
      k -= is_match ? 0 : 1;
      state = (is_match ? matched : state) >> 1U;
    }
    return matches;
  }

 private:
  static bool ends_at(const SpacedSeed& seed, Position column) {
    return (seed.offsets << (seed.span() - 1) >> column & 1U) != 0;
  }

  /// The bits of a state, and above them that of the new column, which a seed ending there reads.
  [[nodiscard]] std::uint32_t mask_of(const SpacedSeed& seed) const {
    return seed.shape << (bits_ + 1 - seed.span());
  }

  void mark(const SpacedSeed& seed, int change) {
    const std::uint32_t all = (1U << bits_) - 1;
    const std::uint32_t needed = mask_of(seed) & all;
    for (std::uint32_t others = all ^ needed;; others = (others - 1) & (all ^ needed)) {
      intact_[needed | others] += change;
      if (others == 0) break;
    }
  }

  Position bits_ = 1;
  /// By column and state: the fewest mismatches from there on that break every placement.
  std::vector<std::uint8_t> fewest_;
  /// By state: how many placements a match in the column under way would complete.
  std::vector<std::uint8_t> intact_;
};

}  // namespace klcf
