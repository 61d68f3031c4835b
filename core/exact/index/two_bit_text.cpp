#include "core/exact/index/two_bit_text.hpp"

#include <algorithm>

namespace klcf {

TwoBitText::TwoBitText(const Text& text, const ForEach& for_each)
    : blocks_(divide_up(std::size_t{first_place} + text.size() + margin, block) + 1) {
  blocks_.back() = {};
  const auto origin_of = [](Position index) { return std::int64_t{index} * block - first_place; };
  for_each_slice(static_cast<Position>(blocks_.size() - 1), 1 << 13, for_each, [&](Interval slice) {
    Writer(*this, text, slice.start).pack(origin_of(slice.start), origin_of(slice.end));
  });
}

Position TwoBitText::Writer::add(Interval stretch) {
  const std::int64_t first = (std::int64_t{stretch.start} + block - margin) / block * block - block;
  pack(first, stretch.end + margin);
  two_bits_.blocks_[next_] = {};
  return static_cast<Position>(next_ * block - (end_ - stretch.start));
}

void TwoBitText::Writer::pack(std::int64_t first, std::int64_t end) {
  for (end_ = std::max(end_, first); end_ < end; end_ += block) {
    const Code* codes = text_.data() + end_;
    const auto origin = static_cast<Position>(end_);
    std::uint64_t seen = 0;
    for (Position i = 0; i < block; i += 8) seen |= eight_codes(codes + i);
    const bool bases = text_.alphabet() == Alphabet::dna && (seen & 0x8080808080808080) == 0;
    if (bases && last_is_bases_ && end_ + block <= record_.end) {
      two_bits_.blocks_[next_ - 1].exact = true;
    }
    if (origin >= record_.end && origin < text_.size()) record_ = text_.record_at(origin);
    last_is_bases_ = bases;
    two_bits_.blocks_[next_++] = {planes_at<block>(codes), origin, false};
  }
}

}  // namespace klcf
