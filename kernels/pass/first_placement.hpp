#pragma once

#include "kernels/pass/seed_buckets.hpp"

namespace klcf::KLCF_BUILD {

/// A window passes about five placements of a family, and is needed once. So a lead is kept only
/// for a window that passes no earlier placement, and that follows a mismatch: any other starts a
/// match inside a longer one.
class FirstPlacement {
 public:
  using Masks = xsimd::batch<std::uint32_t, Arch>;

  FirstPlacement(const SeedFamily& family, std::size_t seed)
      : k_(family.k), length_(static_cast<int>(family.length)), own_(family.seeds[seed]) {
    for (const SpacedSeed& each : std::span(family.seeds).first(seed + 1)) {
      Steps& steps = steps_.emplace_back();
      for_each_bit(each.shape - 1,
                   [&](Position c) { steps.columns.push_back(static_cast<int>(c)); });
      steps.first = static_cast<int>(each.first);
      for (Position covered = 1; covered < each.placements(); covered += steps.spreads.back()) {
        steps.spreads.push_back(static_cast<int>(std::min(covered, each.placements() - covered)));
      }
    }
  }

  /// Which of 64 leads to keep, given the mismatches of their contexts and their marked places.
  [[nodiscard]] std::uint64_t keeps(const std::uint32_t* mismatches, const Place* here,
                                    const Place* there) const {
    std::uint64_t kept = 0;
    for (std::size_t first = 0; first < 64; first += at_once * Masks::size) {
      const auto load = [&](const std::uint32_t* values) {
        return tabulate<at_once>(
            [&](auto v) { return Masks::load_aligned(values + first + v * Masks::size); });
      };
      const Some windows = wanted(load(mismatches), load(here), load(there));
      unroll<at_once>([&](auto v) {
        kept |= bits_of(reinterpret<Ints>(windows[v]) > Ints(0)) << (first + v * Masks::size);
      });
    }
    return kept;
  }

 private:
  /// Several vectors share the loops over a family's columns.
  static constexpr std::size_t at_once = vector_registers / 8;
  using Some = std::array<Masks, at_once>;

  struct Steps {
    std::vector<int> columns;  // Of the shape, less the first.
    int first = 0;
    std::vector<int> spreads;  // Shifts that spread a bit over as many as it has placements.
  };

  /// Bit c is set where the shape, laid from column c, meets a mismatch.
  [[gnu::always_inline]] static Some broken(const Some& mismatches, const Steps& steps) {
    Some met = mismatches;
    for (const int column : steps.columns) {
      unroll<at_once>([&](auto v) { met[v] |= shift_right(mismatches[v], column); });
    }
    return met;
  }

  /// Bit w is set if the window from column w + 1 is wanted.
  [[nodiscard, gnu::always_inline]] Some wanted(const Some& mismatches, const Some& here,
                                                const Some& there) const {
    Some windows = within_k(mismatches);
    const Some own = broken(mismatches, steps_.back());
    unroll<at_once>([&](auto v) {
      // Near a border the planes may hide the mismatch before a window.
      windows[v] &= mismatches[v] | reinterpret<Masks>(reinterpret<Ints>(here[v] | there[v]) >> 31);
      // If this seed is also intact d columns on, the windows from d up have it at an earlier one.
      const Masks later = ~shift_right(own[v], static_cast<int>(own_.last) + 2);
      windows[v] &= later ^ (later - 1);
    });
    for (const Steps& steps : std::span(steps_).first(steps_.size() - 1)) {
      Some all = broken(mismatches, steps);
      for (const int spread : steps.spreads) {
        unroll<at_once>([&](auto v) { all[v] &= shift_right(all[v], spread); });
      }
      unroll<at_once>([&](auto v) { windows[v] &= shift_right(all[v], steps.first + 1); });
    }
    return windows;
  }

  [[nodiscard, gnu::always_inline]] Some within_k(const Some& mismatches) const {
    Some windows;
    windows.fill(Masks(0));
    for (int w = static_cast<int>(own_.placements()); w > 0; --w) {
      const Masks columns(static_cast<std::uint32_t>(low_bits(length_) << w));
      unroll<at_once>([&](auto v) {
        const auto halves =
            reinterpret<Masks>(popcount(reinterpret<Shorts>(mismatches[v] & columns)));
        // The sum is in the high half, and below k + 1 the difference sets the top bit.
        const Masks excess = halves + (halves << 16) - Masks((k_ + 1) << 16U);
        windows[v] = (windows[v] + windows[v]) | excess >> 31;
      });
    }
    return windows;
  }

  Position k_;
  int length_;
  SpacedSeed own_;
  std::vector<Steps> steps_;  // Of the earlier seeds, and then this one.
};

}  // namespace klcf::KLCF_BUILD
