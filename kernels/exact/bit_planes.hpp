#pragma once

#include <array>
#include <cstdint>

#include "core/base/sequence/target.hpp"
#include "core/base/system/for_each.hpp"

namespace klcf {

/// A target laid out for the bit-sliced kernel. The text is padded and cut into one strip for each
/// bit of a vector. Bit b of row r in the plane of letter c says whether letter r of strip b
/// differs from c, so a step along all the diagonals at once is one aligned load. Rows go on past a
/// strip's end into the next strip, and from the last into the first.
class BitPlanes {
 public:
  /// The most offsets that a kernel takes at once. Those past a strip's end can be read.
  static constexpr Position row_group = 4;
  /// The kernel's widest counters hold windows up to this length.
  static constexpr Position max_probe = (1U << 15) - 1;

  BitPlanes(const Target& target, Position vector_bytes, Position longest_probe,
            const ForEach& for_each);

  static Position strip_for(Position target_size, Position vector_bytes);
  static std::size_t bytes_for(const Target& target, Position vector_bytes, Position longest_probe);

  [[nodiscard]] Position strip() const { return strip_; }
  [[nodiscard]] Position longest_probe() const { return longest_probe_; }
  /// How many rows can be read past a strip's end: the most query letters in one pass.
  [[nodiscard]] Position span() const { return span_for(longest_probe_); }

  /// Row `row` of the plane for a query code.
  [[nodiscard]] const std::uint64_t* column(Code code, Position row) const {
    const std::size_t plane = plane_of_[code];
    return &words_[(plane * rows_ + (plane == all_differ ? 0 : row)) * width_];
  }
  /// A column that adds no mismatch.
  [[nodiscard]] const std::uint64_t* no_column() const { return &words_[none_differ]; }

 private:
  static constexpr std::size_t none_differ = 0;
  static constexpr std::size_t all_differ = 1;  // For wildcards, and letters the target lacks.

  /// At least this much lies between the end of the text and its start, which a lead may precede.
  static constexpr Position padding = 64;

  static Position span_for(Position longest_probe);
  void transpose(const Text& text, Interval rows);
  void continue_strips(std::size_t plane);

  Position strip_;
  Position longest_probe_;
  std::size_t width_;  // Words in a row.
  std::size_t rows_;
  std::size_t planes_ = 2;
  std::array<std::uint16_t, 256> plane_of_{};
  LargeVector<std::uint64_t> words_;
};

}  // namespace klcf
