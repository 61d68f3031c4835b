#pragma once

#include <algorithm>
#include <utility>

#include "core/base/system/large_vector.hpp"
#include "kernels/base/lanes.hpp"

namespace klcf::KLCF_BUILD {

/// Lists the set bits of many sparse vectors, with no branch that depends on them. It keeps the
/// words that are not 0, and takes one bit from each in a round.
class SetBits {
 public:
  /// For this many vectors at a time.
  explicit SetBits(std::size_t vectors)
      : words_((vectors + 1) * Bits::size), tags_(words_.size()) {}

  /// Adds vectors. As a local value its cursors stay in registers.
  class Writer {
   public:
    explicit Writer(SetBits& bits)
        : bits_(bits), words_(bits.words_.data()), tags_(bits.tags_.data()), count_(bits.count_) {}
    Writer(const Writer&) = delete;
    Writer& operator=(const Writer&) = delete;
    ~Writer() { bits_.count_ = count_; }

    /// Word i of the vector is tagged `tag` + i.
    [[gnu::always_inline]] void add(RawBits vector, std::uint32_t tag) {
      count_ += keep_nonzero(reinterpret<Bits>(vector), tag, words_ + count_, tags_ + count_);
    }

   private:
    SetBits& bits_;
    std::uint64_t* words_;
    std::uint32_t* tags_;
    std::size_t count_;
  };

  /// How many bits the next round gives.
  [[nodiscard]] std::size_t size() const { return count_; }

  /// Calls visit(i, tag, bit) for i from 0 to size() - 1.
  template <class Visit>
  [[gnu::always_inline]] void take_round(Visit visit) {
    std::uint64_t* words = words_.data();
    std::uint32_t* tags = tags_.data();
    const std::size_t count = count_;
    for (std::size_t i = 0; i < count; ++i) {
      visit(i, tags[i], static_cast<std::uint32_t>(__builtin_ctzll(words[i])));
    }
    std::size_t kept = 0;
    std::fill_n(words + count, Bits::size, 0);
    for (std::size_t i = 0; i < count; i += Bits::size) {
      const Bits some = Bits::load_unaligned(words + i);
      kept += keep_nonzero(some & (some - 1), tags + i, words + kept, tags + kept);
    }
    count_ = kept;
  }

  /// Drops all that is left, and calls visit(tag) on each word of it.
  template <class Visit>
  void take_words(Visit visit) {
    std::for_each_n(tags_.begin(), std::exchange(count_, 0), visit);
  }

 private:
  LargeVector<std::uint64_t> words_;
  LargeVector<std::uint32_t> tags_;
  std::size_t count_ = 0;
};

}  // namespace klcf::KLCF_BUILD
