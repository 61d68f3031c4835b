#pragma once

#include <array>
#include <vector>

#include "core/exact/pass/seed_family.hpp"
#include "kernels/base/lanes.hpp"

namespace klcf::KLCF_BUILD {

/// Pairs of entries that passed the bucket test, as an array for each of their fields.
template <std::size_t Words, std::size_t Size>
struct ListedLeads {
  template <class Function>
  void for_each_field(Function function) {
    for (auto& word : mismatches) function(word);
    for (auto* field : {&here, &there, &windows}) function(*field);
  }

  using Field = std::array<std::uint32_t, Size>;
  alignas(64) std::array<Field, Words> mismatches;  ///< Of their contexts.
  Field here;
  Field there;
  Field windows;  ///< In a pass. Bit w stands for the window from column w + 1.
};

/// A window passes many placements of a family, and is needed once. Returns whether this is the
/// first that it passes. Bit c of `matches` is set if its column c does.
inline bool is_first_placement(const SeedFamily& family, std::size_t seed, Position offset,
                               std::uint64_t matches) {
  const auto intact = [matches](const SpacedSeed& each) {
    std::uint64_t offsets = each.offsets;
    for_each_bit(each.shape, [&](Position c) { offsets &= matches >> c; });
    return offsets;
  };
  return std::countr_zero(intact(family.seeds[seed])) == static_cast<int>(offset) &&
         std::ranges::none_of(std::span(family.seeds).first(seed), intact);
}

/// The same in a pass, for all the windows of many leads. A window must also follow a mismatch: any
/// other starts a match inside a longer one.
template <std::size_t Words>
class FirstPlacement {
 public:
  FirstPlacement(const SeedFamily& family, std::size_t seed)
      : k_(family.k), length_(family.length), own_(family.seeds[seed]), own_steps_(own_) {
    // Few windows escape this many, and following those twice is cheaper than asking more seeds.
    constexpr std::size_t most_asked = 8;
    for (const SpacedSeed& each : std::span(family.seeds).first(std::min(seed, most_asked))) {
      earlier_.emplace_back(each);
    }
    for (Position c = 1; c <= length_; ++c) {
      first_window_[c / context_word] |= 1U << c % context_word;
    }
  }

  /// Of 64 leads, which to keep. It sets their windows.
  template <class Leads>
  [[nodiscard]] std::uint64_t keeps(Leads& leads, std::size_t first) const {
    std::uint64_t kept = 0;
    for (std::size_t done = 0; done < 64; done += at_once * Masks::size) {
      const auto load = [&](const auto& field, std::size_t v) {
        return Masks::load_aligned(&field[first + done + v * Masks::size]);
      };
      Some mismatches;
      unroll<at_once * Words>([&](auto i) {
        mismatches[i / Words][i % Words] = load(leads.mismatches[i % Words], i / Words);
      });
      Wanted windows = within_k(mismatches);
      unroll<at_once>([&](auto v) {
        // Near a border the planes may hide the mismatch before a window.
        const auto marks = reinterpret<Ints>(load(leads.here, v) | load(leads.there, v));
        windows[v] &= mismatches[v][0] | reinterpret<Masks>(marks >> 31);
      });
      drop_repeated(mismatches, windows);
      unroll<at_once>([&](auto v) {
        windows[v].store_aligned(&leads.windows[first + done + v * Masks::size]);
        kept |= bits_of(reinterpret<Ints>(windows[v]) > Ints(0)) << (done + v * Masks::size);
      });
    }
    return kept;
  }

 private:
  using Masks = xsimd::batch<std::uint32_t, Arch>;
  /// A bit for each column of a context, in each lane.
  using Columns = std::array<Masks, Words>;
  /// Several vectors share the loops over a family's columns.
  static constexpr std::size_t at_once =
      std::max<std::size_t>(vector_registers / 8 >> (Words - 1), 1);
  using Some = std::array<Columns, at_once>;
  using Wanted = std::array<Masks, at_once>;

  struct Steps {
    explicit Steps(const SpacedSeed& seed) : first(seed.first()) {
      for_each_bit(seed.shape - 1, [&](Position c) { columns.push_back(static_cast<int>(c)); });
      for (Position covered = 1; covered < seed.placements(); covered += spreads.back()) {
        spreads.push_back(static_cast<int>(std::min(covered, seed.placements() - covered)));
      }
    }

    Position first;
    std::vector<int> columns;  // Of the shape, less the first.
    std::vector<int> spreads;  // Shifts that spread a bit over as many as it has placements.
  };

  /// One word, from a column of it that is below 32.
  [[gnu::always_inline]] static Masks shifted(const Columns& bits, std::size_t word, int count) {
    return word + 1 < Words ? funnel_shift(bits[word], bits[std::min(word + 1, Words - 1)], count)
                            : shift_right(bits[word], count);
  }

  /// 32 columns from any.
  [[gnu::always_inline]] static Masks from(const Columns& bits, Position column) {
    Masks found(0);
    unroll<Words>([&](auto w) {
      if (column / context_word == w) {
        found = shifted(bits, w, static_cast<int>(column % context_word));
      }
    });
    return found;
  }

  /// Bit c is set where the shape, laid from column c, meets a mismatch.
  [[gnu::always_inline]] static Some broken(const Some& mismatches, const Steps& steps) {
    Some met = mismatches;
    for (const int column : steps.columns) {
      unroll<at_once * Words>([&](auto i) {
        met[i / Words][i % Words] |= shifted(mismatches[i / Words], i % Words, column);
      });
    }
    return met;
  }

  [[gnu::always_inline]] void drop_repeated(const Some& mismatches, Wanted& windows) const {
    const Some own = broken(mismatches, own_steps_);
    unroll<at_once>([&](auto v) {
      // If this seed is also intact d columns on, the windows from d up have it at an earlier one.
      const Masks later = ~from(own[v], own_.last() + 2);
      windows[v] &= later ^ (later - 1);
    });
    for (const Steps& steps : earlier_) {
      Some all = broken(mismatches, steps);
      for (const int spread : steps.spreads) {
        unroll<at_once * Words>([&](auto i) {
          all[i / Words][i % Words] &= shifted(all[i / Words], i % Words, spread);
        });
      }
      unroll<at_once>([&](auto v) { windows[v] &= from(all[v], steps.first + 1); });
    }
  }

  /// Counts the first window's mismatches, and slides it along.
  [[nodiscard, gnu::always_inline]] Wanted within_k(const Some& mismatches) const {
    Wanted excess;  // Over k + 1, so the top bit is set within k.
    Wanted leaving;
    Wanted entering;
    Wanted windows;  // They come in at the top.
    unroll<at_once>([&](auto v) {
      Masks halves(0);
      unroll<Words>([&](auto word) {
        halves += reinterpret<Masks>(
            popcount(reinterpret<Shorts>(mismatches[v][word] & Masks(first_window_[word]))));
      });
      excess[v] = ((halves + (halves << 16)) >> 16) - Masks(k_ + 1);
      leaving[v] = from(mismatches[v], 1);
      entering[v] = from(mismatches[v], length_ + 1);
      windows[v] = Masks(0);
    });
    const auto placements = static_cast<int>(own_.placements());
    for (int w = 0; w < placements; ++w) {
      unroll<at_once>([&](auto v) {
        windows[v] = windows[v] >> 1 | (excess[v] & Masks(1U << 31U));
        excess[v] += (entering[v] & Masks(1)) - (leaving[v] & Masks(1));
        entering[v] >>= 1;
        leaving[v] >>= 1;
      });
    }
    unroll<at_once>([&](auto v) { windows[v] = shift_right(windows[v], 32 - placements); });
    return windows;
  }

  Position k_;
  Position length_;
  SpacedSeed own_;
  Steps own_steps_;
  std::vector<Steps> earlier_;
  std::array<std::uint32_t, Words> first_window_{};  // Its columns.
};

}  // namespace klcf::KLCF_BUILD
