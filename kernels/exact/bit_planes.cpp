#include "kernels/exact/bit_planes.hpp"

#include <algorithm>

namespace klcf {

Position BitPlanes::strip_for(Position target_size, Position vector_bytes) {
  // With two rows, the circle is longer than a block of the scan.
  return std::max<Position>(divide_up(std::size_t{target_size} + padding, 8 * vector_bytes), 2);
}

// Long enough to spread the cost of filling the counters, short enough to stay in cache.
Position BitPlanes::span_for(Position longest_probe) {
  return longest_probe + std::clamp<Position>(4 * longest_probe, 128, 2048);
}

std::size_t BitPlanes::bytes_for(const Target& target, Position vector_bytes,
                                 Position longest_probe) {
  const auto letters = std::ranges::count_if(target.composition(), [](auto n) { return n > 0; });
  const std::size_t rows = strip_for(target.text().size(), vector_bytes) + span_for(longest_probe);
  return (letters + 2) * rows * vector_bytes;
}

BitPlanes::BitPlanes(const Target& target, Position vector_bytes, Position longest_probe,
                     const ForEach& for_each)
    : strip_(strip_for(target.text().size(), vector_bytes)),
      longest_probe_(longest_probe),
      width_(vector_bytes / sizeof(std::uint64_t)),
      rows_((strip_ + span() + row_group) |
            1U) {  // Odd, so that the planes fall in different cache sets.
  for (std::size_t code = 0; code < plane_of_.size(); ++code) {
    plane_of_[code] = target.composition()[code] > 0 ? planes_++ : all_differ;
  }
  words_.resize(planes_ * rows_ * width_);
  std::fill_n(&words_[none_differ * rows_ * width_], (strip_ + row_group) * width_, 0);
  std::fill_n(&words_[(all_differ * rows_ + strip_) * width_], row_group * width_, ~0ULL);
  for_each_slice(strip_, 512, for_each, [&](Interval rows) { transpose(target.text(), rows); });
  for (std::size_t plane = all_differ + 1; plane < planes_; ++plane) continue_strips(plane);
}

void BitPlanes::transpose(const Text& text, Interval rows) {
  constexpr Position block = 64;
  std::vector<std::uint64_t> equal(planes_ * block);
  for (Position row = rows.start; row < rows.end; row += block) {
    const std::size_t count = std::min(block, rows.end - row);
    for (std::size_t word = 0; word < width_; ++word) {
      std::ranges::fill(equal, 0);
      for (std::size_t bit = 0; bit < 64; ++bit) {
        const std::size_t first = (64 * word + bit) * strip_ + row;
        const std::size_t last = std::min<std::size_t>(first + count, text.size());
        for (std::size_t p = first; p < last; ++p) {
          equal[std::size_t{plane_of_[text.data()[p]]} * block + (p - first)] |= 1ULL << bit;
        }
      }
      std::fill_n(&equal[all_differ * block], block, 0);
      for (std::size_t plane = all_differ; plane < planes_; ++plane) {
        for (std::size_t i = 0; i < count; ++i) {
          words_[(plane * rows_ + row + i) * width_ + word] = ~equal[plane * block + i];
        }
      }
    }
  }
}

/// Row strip + r is row r with every bit moved one strip down.
void BitPlanes::continue_strips(std::size_t plane) {
  for (std::size_t row = strip_; row < rows_; ++row) {
    std::uint64_t* to = &words_[(plane * rows_ + row) * width_];
    const std::uint64_t* from = to - strip_ * width_;
    for (std::size_t w = 0; w + 1 < width_; ++w) to[w] = from[w] >> 1U | from[w + 1] << 63U;
    to[width_ - 1] = from[width_ - 1] >> 1U | from[0] << 63U;
  }
}

}  // namespace klcf
