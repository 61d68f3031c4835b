#pragma once

#include <numeric>

#include "kernels/pass/pass_kernels.hpp"
#include "kernels/pass/set_bits.hpp"

namespace klcf::KLCF_BUILD {

/// The letters around a seed: their low bits in the low half, and their high bits in the other.
/// Column 0 comes before the windows, which start at columns 1, 2 and so on.
using Context = std::uint64_t;

/// The columns of a Context that a seed reads.
inline std::uint32_t columns_of(const SpacedSeed& seed) { return seed.shape << (seed.last + 1); }

/// The places of a text that a JoinTile has, sorted by the rest of the seed.
///
/// A tile picks its places out of the bit planes itself, a vector at a time. So tiles share no
/// index, read the text in order, and sort only as much as a cache holds.
class SeedBuckets {
 public:
  /// A bucket can be read this far past its end.
  static constexpr std::size_t spare = 64;

  struct Bucket {
    const Context* contexts;
    const Place* places;  ///< Marked.
    std::size_t size;
  };

  SeedBuckets(const BasePlanes& text, const Borders& borders, const JoinTile& tile) {
    std::vector<Position> columns;
    for_each_bit(columns_of(tile.family.seeds[tile.seed]),
                 [&](Position column) { columns.push_back(column); });
    select(text, borders, std::span(columns).first(tile.prefix_letters), tile.prefix);
    sort(std::span(columns).subspan(tile.prefix_letters));
  }

  [[nodiscard]] std::size_t count() const { return bounds_.size() - 2; }
  [[nodiscard]] Bucket operator[](std::size_t key) const {
    return {&contexts_[bounds_[key]], &places_[bounds_[key]], bounds_[key + 1] - bounds_[key]};
  }

 private:
  void select(const BasePlanes& text, const Borders& borders, std::span<const Position> columns,
              Position prefix) {
    static constexpr auto choosers =
        tabulate<JoinTile::most_prefix_letters + 1>([](auto letters) { return &choose<letters>; });
    constexpr std::size_t vectors = 1024 / Bits::size;
    const std::size_t usual = text.words() * 64 >> 2 * columns.size();
    contexts_.reserve(usual + usual / 2 + spare);
    places_.reserve(contexts_.capacity());
    SetBits chosen(vectors);
    for (std::size_t first = 0; first < text.words(); first += vectors * Bits::size) {
      choosers[columns.size()](
          text,
          {static_cast<Position>(first),
           static_cast<Position>(std::min(first + vectors * Bits::size, text.words()))},
          columns.data(), prefix, chosen);
      while (chosen.size() > 0) {
        const std::size_t used = places_.size();
        contexts_.resize(used + chosen.size());
        places_.resize(contexts_.size());
        Context* __restrict contexts = &contexts_[used];
        Place* __restrict places = &places_[used];
        chosen.take_round([&](std::size_t i, std::uint32_t word, std::uint32_t bit) {
          const Planes letters = text.at(64 * word + bit);
          contexts[i] = (letters.low & 0xFFFFFFFF) | letters.high << 32U;
          places[i] = borders.marked(64 * word + bit);
        });
      }
    }
  }

  /// Finds the places in some words that have the prefix's letters at these columns.
  template <std::size_t Letters>
  static void choose(const BasePlanes& text, Interval words, const Position* columns,
                     Position prefix, SetBits& chosen) {
    const auto shifts = tabulate<Letters + 1>([&](auto l) { return l < Letters ? columns[l] : 0; });
    const auto flips =
        tabulate<2 * Letters + 1>([&](auto bit) { return RawBits{} - (~prefix >> bit & 1U); });
    const std::array planes{text.low(), text.high()};
    SetBits::Writer writer(chosen);
    for (Position word = words.start; word < words.end; word += Bits::size) {
      RawBits same = ~RawBits{};
      unroll<2 * Letters>([&](auto bit) {
        const std::uint64_t* plane = planes[bit % 2] + word;
        same =
            ternary(same, funnel_shift(load_bits(plane), load_bits(plane + 1), shifts[bit / 2]),
                    flips[bit], [](auto all, auto one, auto flip) { return all & (one ^ flip); });
      });
      writer.add(same, word);
    }
  }

  /// A counting sort.
  void sort(std::span<const Position> columns) {
    const std::size_t size = places_.size();
    contexts_.resize(size + spare, 0);
    bounds_.assign((std::size_t{1} << 2 * columns.size()) + 2, 0);
    LargeVector<Context> contexts(size + spare);
    LargeVector<Place> places(size + spare);
    std::uint32_t* cursors = bounds_.data();
    for_each_key(columns, [&](std::size_t, std::size_t key) { ++cursors[key + 2]; });
    std::partial_sum(bounds_.begin(), bounds_.end(), bounds_.begin());
    for_each_key(columns,
                 [cursors, to = contexts.data(), to_place = places.data(), from = contexts_.data(),
                  from_place = places_.data()](std::size_t i, std::size_t key) {
                   const std::size_t slot = cursors[key + 1]++;
                   to[slot] = from[i];
                   to_place[slot] = from_place[i];
                   __builtin_prefetch(to + slot + 8, 1);
                   __builtin_prefetch(to_place + slot + 16, 1);
                 });
    std::fill_n(&contexts[size], spare, 0);
    contexts_ = std::move(contexts);
    places_ = std::move(places);
  }

  template <class Visit>
  void for_each_key(std::span<const Position> columns, Visit visit) const {
    constexpr std::size_t vectors = spare / Bits::size;
    std::array<std::uint64_t, spare> keys{};
    const std::size_t size = places_.size();
    for (std::size_t first = 0; first < size; first += keys.size()) {
      for (std::size_t v = 0; v < vectors; ++v) {
        const Bits contexts = Bits::load_aligned(&contexts_[first + v * Bits::size]);
        Bits halves(0);
        for (const auto column : columns) {
          halves = (halves << 2) | (contexts >> static_cast<int>(column) & Bits(0x100000001));
        }
        ((halves | halves >> 31) & Bits(0xFFFFFFFF)).store_unaligned(&keys[v * Bits::size]);
      }
      const std::size_t count = std::min(keys.size(), size - first);
      for (std::size_t i = 0; i < count; ++i) visit(first + i, keys[i]);
    }
  }

  LargeVector<Context> contexts_;
  LargeVector<Place> places_;
  std::vector<std::uint32_t> bounds_;
};

}  // namespace klcf::KLCF_BUILD
