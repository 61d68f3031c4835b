#pragma once

#include <array>

#include "core/base/system/for_each.hpp"
#include "core/exact/index/two_bit_text.hpp"
#include "core/exact/index/words.hpp"

namespace klcf {

/// The positions of a target, or of a slice of it, sorted by the word that starts there. Each entry
/// carries the letters on both sides, so most candidates are rejected without a visit to the text.
class WordIndex {
 public:
  /// This many entries past the last can be read.
  static constexpr Position slack = 512;

  enum Plane : std::uint8_t { left_low, left_high, right_low, right_high, plane_count };

  WordIndex(const Text& target, const WordShape& shape, const ForEach& for_each,
            Position slice = 0);

  static std::size_t bytes_for(const WordShape& shape);

  [[nodiscard]] const WordShape& shape() const { return shape_; }

  [[nodiscard]] const TwoBitText& letters() const { return letters_; }

  /// For each word of this length, and one past the last, where its bucket starts.
  [[nodiscard]] const Position* starts(Position letters) const { return starts_[letters].data(); }
  /// The entries whose first `letters` letters spell the word.
  [[nodiscard]] Interval bucket(Word word, Position letters) const {
    return {starts(letters)[word], starts(letters)[word + 1]};
  }

  [[nodiscard]] const Position* positions() const { return positions_.data(); }
  [[nodiscard]] const std::uint16_t* plane(std::size_t plane) const {
    return planes_[plane].data();
  }

 private:
  struct Entry;
  void sort_partition(const Text& target, Interval entries, Interval words,
                      LargeVector<Entry>& unsorted);

  WordShape shape_;
  TwoBitText letters_;
  std::vector<LargeVector<Position>> starts_;  // By length. A short word's table stays in cache.
  LargeVector<Position> positions_;
  std::array<LargeVector<std::uint16_t>, plane_count> planes_;
};

}  // namespace klcf
