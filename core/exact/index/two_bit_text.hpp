#pragma once

#include <cstdint>

#include "core/base/sequence/text.hpp"
#include "core/base/system/for_each.hpp"
#include "core/exact/index/words.hpp"

namespace klcf {

/// Stretches of a text at two bits a letter. Words are visited in sorted order, which is random in
/// the text, and at a quarter of the size a bacterial genome stays in cache for that.
///
/// A place is a letter's number here. Within a stretch, places and positions advance together.
class TwoBitText {
 public:
  /// This many letters on both sides of a stretch come with it.
  static constexpr Position margin = 32;

  /// Adds stretches to consecutive blocks. Threads may fill different blocks at once.
  class Writer {
   public:
    Writer(TwoBitText& two_bits, const Text& text, std::size_t first_block)
        : two_bits_(two_bits), text_(text), next_(first_block) {}

    /// Adds a stretch that starts no earlier than the last, and returns the place of its start.
    Position add(Interval stretch);

   private:
    friend class TwoBitText;
    void pack(std::int64_t first, std::int64_t end);

    TwoBitText& two_bits_;
    const Text& text_;
    std::size_t next_;
    std::int64_t end_ = -std::int64_t{block};  // The position after the last block.
    Interval record_{0, 0};                    // The latest that a block started in.
    bool last_is_bases_ = false;
  };

  /// Room for Writers.
  explicit TwoBitText(std::size_t blocks = 0) : blocks_(blocks) {}
  /// The whole text. Position p is at place p + first_place.
  TwoBitText(const Text& text, const ForEach& for_each);
  static constexpr Position first_place = 64;

  /// What one Writer needs for `stretches` that have `letters` in all, and lie within `span`.
  static constexpr std::size_t blocks_for(std::size_t stretches, std::size_t letters,
                                          Interval span) {
    return std::min<std::size_t>(letters / block + 3 * stretches, span.size() / block + 3) + 1;
  }
  static constexpr std::size_t bytes_for(std::size_t letters) {
    return letters / block * sizeof(Block);
  }

  [[nodiscard]] Position position_of(Position place) const {
    return blocks_[place / block].origin + place % block;
  }

  /// The 64 letters from a place.
  [[nodiscard]] Planes at(Position place) const {
    const Planes& front = blocks_[place / block].planes;
    const Planes& back = blocks_[place / block + 1].planes;
    return {bits_from(front.low, back.low, place % block),
            bits_from(front.high, back.high, place % block)};
  }

  /// If true, those letters are bases of one record, so their planes tell every mismatch.
  [[nodiscard]] bool is_exact(Position place) const { return blocks_[place / block].exact; }

  [[gnu::always_inline]] void prefetch(Position place) const {
    __builtin_prefetch(&blocks_[place / block]);
    __builtin_prefetch(&blocks_[place / block + 1].planes.high);
  }

 private:
  static constexpr Position block = 64;

  struct Block {
    Planes planes;
    Position origin;  // The position of its first letter.
    bool exact;       // Together with the next block.
  };

  // With a blank one after each Writer's last, so that any place can be read.
  LargeVector<Block> blocks_;
};

}  // namespace klcf
