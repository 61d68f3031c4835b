#pragma once

#include <array>
#include <vector>

#include "kernels/exact/pass/pass_kernels.hpp"
#include "kernels/exact/pass/set_bits.hpp"

namespace klcf::KLCF_BUILD {

/// 32 letters: their low bits in the low half, and their high bits in the other. A context is one
/// or more of these. Its column 0 comes before the windows, which start at columns 1, 2 and so on.
using ContextWord = std::uint64_t;

/// The columns of a context that a seed reads.
inline std::vector<Position> columns_of(const SpacedSeed& seed) {
  std::vector<Position> columns;
  for_each_bit(seed.shape, [&](Position c) { columns.push_back(seed.last() + 1 + c); });
  return columns;
}

/// Some entries of one bucket, with a bit of a vector for each.
struct Entries {
  static constexpr std::size_t most = 64 * Bits::size;

  const ContextWord* contexts;  ///< They can be read up to a multiple of 64 entries.
  const Address* addresses;     ///< Marked, in a pass.
  std::size_t size;
};

/// Which addresses of a text take part.
struct JoinedText {
  const BasePlanes& planes;
  const Borders* borders = nullptr;
  std::uint64_t addresses = ~std::uint64_t{0};  ///< Of each word of the planes.
};

/// The addresses of a text that a JoinTile has, by the rest of the seed.
///
/// A tile picks its addresses out of the bit planes itself, a vector at a time. So tiles share no
/// index, read the text in order, and hold only as much as a cache does. A bucket is a list of
/// blocks, so each entry is written once.
template <std::size_t Words>
class SeedBuckets {
 public:
  SeedBuckets(const JoinedText& text, const JoinTile& tile)
      : text_(text),
        columns_(columns_of(tile.family.seeds[tile.seed])),
        letters_(tile.prefix_letters) {
    const std::size_t buckets = std::size_t{1} << 2 * (columns_.size() - letters_);
    const std::size_t usual = text.planes.words() * std::popcount(text.addresses) >> 2 * letters_;
    capacity_ = std::min(16 + 2 * usual / buckets, Entries::most);
    // Blocks of a power of two would all begin in a few sets of the cache.
    stride_ = capacity_ % 32 == 0 ? capacity_ + 4 : capacity_;
    make_room(buckets + (usual + usual / 8) / capacity_);
    cursors_.resize(buckets);
    for (Cursor& cursor : cursors_) cursor = new_block();
    select(tile.prefix);
  }

  [[nodiscard]] std::size_t count() const { return cursors_.size(); }

  template <class Visit>
  [[gnu::always_inline]] void for_each_block(std::size_t key, Visit visit) const {
    for (std::size_t block = key;; block = next_[block]) {
      const std::size_t first = block * stride_;
      const std::size_t size = next_[block] == 0 ? cursors_[key].slot - first : capacity_;
      if (size > 0) visit(Entries{&contexts_[first * Words], &addresses_[first], size});
      if (next_[block] == 0) return;
    }
  }

 private:
  /// Their addresses, contexts and keys stay in the first-level cache.
  static constexpr std::size_t words_at_once = 512;

  struct Cursor {
    std::uint32_t slot;
    std::uint32_t end;
  };

  /// Addresses on their way to their buckets, each with a word that has its seed.
  struct Chosen {
    alignas(64) std::array<ContextWord, words_at_once + Bits::size> seeds;
    std::array<Address, words_at_once> addresses;
    std::size_t count = 0;
  };

  static ContextWord word_at(BasePlanes::View planes, Address address) {
    const Planes letters = planes.at(address);
    return (letters.low & 0xFFFFFFFF) | letters.high << 32U;
  }

  /// The column at which that word begins. A context of one word serves for it.
  [[nodiscard]] Position origin() const { return Words == 1 ? 0 : columns_[0]; }

  void make_room(std::size_t blocks) {
    addresses_.resize(blocks * stride_ + 64);
    contexts_.resize(addresses_.size() * Words);
  }

  Cursor new_block() {
    const auto first = static_cast<std::uint32_t>(next_.size() * stride_);
    next_.push_back(0);
    if (first + stride_ + 64 > addresses_.size()) make_room(next_.size() + next_.size() / 2);
    return {first, first + static_cast<std::uint32_t>(capacity_)};
  }

  [[gnu::noinline]] void extend(Cursor& full) {
    next_[(full.end - 1) / stride_] = static_cast<std::uint32_t>(next_.size());
    full = new_block();
  }

  void select(Position prefix) {
    static constexpr auto choosers = tabulate<JoinTile::most_prefix_letters + 1>(
        [](auto letters) { return &SeedBuckets::choose<letters>; });
    SetBits chosen(words_at_once / Bits::size);
    Chosen some;
    const BasePlanes::View planes = text_.planes.view();
    const Position origin = this->origin();
    const auto words = static_cast<Position>(text_.planes.words());
    for (Position first = 0; first < words; first += words_at_once) {
      (this->*choosers[letters_])({first, std::min<Position>(first + words_at_once, words)}, prefix,
                                  chosen);
      while (chosen.size() > 0) {
        const std::size_t before = std::exchange(some.count, some.count + chosen.size());
        chosen.take_round(
            [&some, before, planes, origin](std::size_t i, std::uint32_t word, std::uint32_t bit) {
              some.addresses[before + i] = 64 * word + bit;
              some.seeds[before + i] = word_at(planes, 64 * word + bit + origin);
            });
        if (chosen.size() == 0 || some.count + chosen.size() > words_at_once) deal(some);
      }
    }
  }

  /// Finds the addresses in some words that have the prefix's letters.
  template <std::size_t Letters>
  void choose(Interval words, Position prefix, SetBits& chosen) const {
    const auto shifts =
        tabulate<Letters + 1>([&](auto l) { return l < Letters ? columns_[l] : 0; });
    const auto flips =
        tabulate<2 * Letters + 1>([&](auto bit) { return RawBits{} - (~prefix >> bit & 1U); });
    const std::array planes{text_.planes.view().low, text_.planes.view().high};
    const RawBits allowed = RawBits{} + text_.addresses;
    SetBits::Writer writer(chosen);
    for (Position word = words.start; word < words.end; word += Bits::size) {
      // A large text's planes outgrow the core's cache, and the next words come while these are
      // dealt.
      for (const std::uint64_t* plane : planes) {
        __builtin_prefetch(plane + word + words_at_once, 0, 2);
      }
      RawBits same = allowed;
      unroll<2 * Letters>([&](auto bit) {
        const std::uint64_t* plane = planes[bit % 2] + word;
        same =
            ternary(same, funnel_shift(load_bits(plane), load_bits(plane + 1), shifts[bit / 2]),
                    flips[bit], [](auto all, auto one, auto flip) { return all & (one ^ flip); });
      });
      writer.add(same, word);
    }
  }

  [[gnu::noinline]] void deal(Chosen& some) {
    auto& [seeds, addresses, waiting] = some;
    const std::size_t count = std::exchange(waiting, 0);
    const Position origin = this->origin();
    alignas(64) std::array<std::uint64_t, words_at_once + Bits::size> keys;
    std::fill_n(&seeds[count], Bits::size, 0);
    for (std::size_t i = 0; i < count; i += Bits::size) {
      const Bits letters = Bits::load_aligned(&seeds[i]);
      Bits halves(0);
      for (const Position column : std::span(columns_).subspan(letters_)) {
        halves = (halves << 2) | (letters >> static_cast<int>(column - origin) & Bits(0x100000001));
      }
      ((halves | halves >> 31) & Bits(0xFFFFFFFF)).store_aligned(&keys[i]);
    }

    if (const Borders* borders = text_.borders) {
      for (std::size_t i = 0; i < count; ++i) addresses[i] = borders->marked(addresses[i]);
    }

    const BasePlanes::View planes = text_.planes.view();
    Cursor* const cursors = cursors_.data();
    ContextWord* contexts = contexts_.data();
    Address* marked = addresses_.data();
    for (std::size_t i = 0; i < count; ++i) {
      Cursor& cursor = cursors[keys[i]];
      const std::size_t slot = cursor.slot++;
      const bool is_full = slot + 1 == cursor.end;
      const Address address = marked[slot] = addresses[i];
      if constexpr (Words == 1) {
        contexts[slot] = seeds[i];
      } else {
        unroll<Words>([&](auto w) {
          contexts[slot * Words + w] = word_at(planes, (address & ~near_border) + context_word * w);
        });
      }
      __builtin_prefetch(contexts + slot * Words + 8, 1);
      __builtin_prefetch(marked + slot + 16, 1);
      if (is_full) [[unlikely]] {
        extend(cursor);
        contexts = contexts_.data();
        marked = addresses_.data();
      }
    }
  }

  JoinedText text_;
  std::vector<Position> columns_;
  Position letters_;      // Of the prefix.
  std::size_t capacity_;  // Of a block.
  std::size_t stride_;
  LargeVector<ContextWord> contexts_;
  LargeVector<Address> addresses_;
  std::vector<Cursor> cursors_;      // By key. A bucket's first block has its key for a number.
  std::vector<std::uint32_t> next_;  // By block: the one that follows it in its bucket, or 0.
};

}  // namespace klcf::KLCF_BUILD
