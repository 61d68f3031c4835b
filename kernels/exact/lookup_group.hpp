#pragma once

#include <algorithm>
#include <array>

#include "kernels/exact/sliced_flanks.hpp"
#include "kernels/kernels.hpp"

namespace klcf::KLCF_BUILD {

/// Lookups of one word, ready to test the flanks of its buckets. Which entries pass is random, so
/// the tests note that without a branch, and the notes are read afterwards.
class LookupGroup {
 public:
  static constexpr std::size_t capacity = 256;
  static_assert(SlicedFlanks::entries <= WordIndex::slack);

  void load(std::span<const Lookup> lookups, const SeedTile& tile) {
    lookups_ = lookups;
    counts_ = {};
    const Position gap = tile.index.shape().gap;
    for (std::size_t i = 0; i < lookups.size(); ++i) {
      const Piece& piece = tile.pieces[lookups[i].piece];
      const Planes around = tile.letters.at(lookups[i].place - flank_size);
      const Sides with_left = piece.right_mask == 0 ? left_only : both;
      const Sides sides = piece.left_mask == 0 ? right_only : with_left;
      tests_[sides][counts_[sides]++] = {around.flank(0), around.flank(flank_size + gap),
                                         piece.left_mask, piece.right_mask,
                                         piece.too_few,   static_cast<std::uint16_t>(i)};
    }
    overlap_ = std::max<Position>(tile.pieces[lookups[0].piece].letters, gap) - gap;
    may_slice_ = size() >= sliced_from && tile.pair.k <= SlicedFlanks::max_budget;
    has_recipes_ = false;
  }

  [[nodiscard]] std::size_t size() const { return lookups_.size(); }
  [[nodiscard]] bool reads_left() const { return counts_[right_only] < size(); }
  [[nodiscard]] bool reads_right() const { return counts_[left_only] < size(); }

  /// Calls visit(lookup, entry) for the entries of the buckets that are within the lookup's budget,
  /// after `errors` in the word.
  template <class Visit>
  void search(const FlankPlanes& planes, std::span<const Interval> buckets, Position errors,
              const Visit& visit) {
    Interval rest{0, 0};
    if (may_slice_ && buckets.size() == 1) {
      // A last block that is mostly empty is left to the lanes.
      for (rest = buckets[0]; rest.size() > SlicedFlanks::entries / 3;) {
        const Interval block{rest.start, rest.start + std::min(rest.size(), SlicedFlanks::entries)};
        search_sliced(planes, block, errors, visit);
        rest.start = block.end;
      }
      if (rest.size() == 0) return;
      buckets = {&rest, 1};
    }
    search_lanes(planes, buckets, errors, visit);
  }

 private:
  enum Sides : std::uint8_t { right_only, left_only, both };
  static constexpr std::size_t sliced_from = 10;
  static constexpr Position lane_block = 2 * Shorts::size;
  static constexpr std::size_t blocks_at_once = 128;

  /// A test that some entries of a block passed. The set bits of `lanes` say where they are.
  struct Passed {
    std::uint64_t lanes;
    std::uint64_t tag;  ///< The lookup. For lanes it is in the high half, above the first entry.
  };

  [[nodiscard]] std::span<const FlankTest> tests(std::size_t sides) const {
    return std::span(tests_[sides]).first(counts_[sides]);
  }

  template <class Visit>
  void search_lanes(const FlankPlanes& planes, std::span<const Interval> buckets, Position errors,
                    const Visit& visit) {
    const auto drain = [&](const Passed* end) {
      for (const Passed* passed = passed_.data(); passed != end; ++passed) {
        for_each_bit(passed->lanes, [&](Position lane) {
          visit(lookups_[passed->tag >> 32U], static_cast<Position>(passed->tag) + lane);
        });
      }
      return passed_.data();
    };
    Passed* out = passed_.data();
    unroll<3>([&](auto sides) {
      for (const FlankTest& test : tests(sides)) {
        for (Interval rest : buckets) {
          do {
            const Interval part{
                rest.start,
                rest.start + std::min<Position>(rest.size(), blocks_at_once * lane_block)};
            out = scan<sides>(planes, part, test, errors, out);
            if (out >= &passed_[blocks_at_once]) out = drain(out);
            rest.start = part.end;
          } while (rest.size() > 0);
        }
      }
    });
    drain(out);
  }

  template <std::size_t Read>
  [[gnu::always_inline]] static Passed* scan(const FlankPlanes& planes, Interval entries,
                                             FlankTest test, Position errors, Passed* out) {
    const FlankSide left(planes, WordIndex::left_low, test.left, test.left_mask);
    const FlankSide right(planes, WordIndex::right_low, test.right, test.right_mask);
    const Shorts too_few(static_cast<std::int16_t>(test.too_few + errors));
    const auto passes = [&](std::size_t entry) {
      if constexpr (Read == both) return left(entry) + right(entry) > too_few;
      return (Read == left_only ? left : right)(entry) > too_few;
    };
    std::size_t i = entries.start;
    const auto note = [&](std::uint64_t lanes) {
      out->lanes = lanes;
      out->tag = (std::uint64_t{test.lookup} << 32U) + i;
      out += lanes != 0 ? 1 : 0;
    };
    if (entries.size() <= Shorts::size) {
      note(bits_of(passes(i)) & low_bits(entries.size()));
      return out;
    }
    for (; i + lane_block < entries.end; i += lane_block) {
      note(bits_of(passes(i), passes(i + Shorts::size)));
    }
    note(bits_of(passes(i), passes(i + Shorts::size)) & low_bits(entries.end - i));
    return out;
  }

  void write_recipes() {
    has_recipes_ = true;
    recipe_counts_ = {};
    for (const Sides sides : {right_only, left_only, both}) {
      for (const FlankTest& test : tests(sides)) {
        const std::size_t kind = SlicedFlanks::octets_of(test, overlap_) - 1;
        SlicedFlanks::write(test, overlap_, recipes_[kind][recipe_counts_[kind]++]);
      }
    }
  }

  template <class Visit>
  void search_sliced(const FlankPlanes& planes, Interval block, Position errors,
                     const Visit& visit) {
    if (!has_recipes_) write_recipes();
    if (reads_right()) sliced_.load(planes, WordIndex::right_low, block.start, overlap_);
    if (reads_left()) sliced_.load(planes, WordIndex::left_low, block.start, overlap_);
    std::size_t count = 0;
    unroll<SlicedFlanks::max_octets>([&](auto kind) {
      for (const auto& recipe : std::span(recipes_[kind]).first(recipe_counts_[kind])) {
        const Bits failed = sliced_.failures<kind + 1>(recipe, errors);
        failed.store_aligned(&failures_[count * Bits::size]);
        const std::uint64_t lanes = bits_of(failed != Bits(~std::uint64_t{0}));
        passed_[count] = {lanes, recipe.lookup};
        count += lanes != 0 ? 1 : 0;
      }
    });
    for (std::size_t i = 0; i < count; ++i) {
      for_each_bit(passed_[i].lanes, [&](Position lane) {
        for_each_bit(~failures_[i * Bits::size + lane], [&](Position bit) {
          const Position entry = SlicedFlanks::entry_of(lane, bit);
          if (entry < block.size()) visit(lookups_[passed_[i].tag], block.start + entry);
        });
      });
    }
  }

  SlicedFlanks sliced_;
  alignas(64) std::array<std::uint64_t, capacity * Bits::size> failures_;
  std::span<const Lookup> lookups_;
  Position overlap_ = 0;  // Of the word and the right flank.
  bool has_recipes_ = false;
  bool may_slice_ = false;
  std::array<std::size_t, 3> counts_{};  // By Sides, as is tests_.
  std::array<std::array<FlankTest, capacity>, 3> tests_;
  std::array<std::size_t, SlicedFlanks::max_octets> recipe_counts_{};  // By octets, as is recipes_.
  std::array<std::array<SlicedFlanks::Recipe, capacity>, SlicedFlanks::max_octets> recipes_;
  std::array<Passed, std::max(capacity, 2 * blocks_at_once)> passed_;
};

}  // namespace klcf::KLCF_BUILD
