#include "core/aligned/align/double_strand.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>

namespace klcf {
namespace {

Position next_wildcard(const Text& text, Interval within) {
  const void* found = std::memchr(text.data() + within.start, query_wildcard, within.size());
  return found == nullptr ? within.end
                          : static_cast<Position>(static_cast<const Code*>(found) - text.data());
}

}  // namespace

DoubleStrand::DoubleStrand(const Text& text)
    : size_(text.size()),
      both_(static_cast<Position>(128 * divide_up(size_, 64))),
      known_(size_),
      bounds_(text.bounds().begin(), text.bounds().end()),
      ambiguities_(text.ambiguities()) {
  const std::size_t words = both_ / 128;
  const std::size_t spare = margin / 64;
  const bool any_unknown = next_wildcard(text, {0, size_}) < size_;
  for (const Plane plane : {low, high, unknown}) {
    if (plane == unknown && !any_unknown) break;
    LargeVector<std::uint64_t>& bits = planes_[plane];
    bits.resize(2 * (words + spare));
    std::fill_n(bits.begin(), spare, 0);
    std::fill_n(bits.rbegin(), spare, 0);
    for (std::size_t w = 0; w < words; ++w) {
      const std::uint64_t word = plane_at<64>(text.data() + 64 * w, plane == unknown ? 7 : plane) &
                                 low_bits(size_ - 64 * w);
      bits[spare + w] = word;
      bits.rbegin()[spare + w] = reversed_bits(plane == unknown ? word : ~word);
      if (plane == unknown && word != 0) known_ -= std::popcount(word);
    }
  }
  find_stretches(text);
}

void DoubleStrand::find_stretches(const Text& text) {
  text.for_each_record({0, size_}, [&](std::size_t, Interval record) {
    Position start = record.start;
    for (Position p = start; p < record.end;) {
      const Position run = has_unknown() ? next_wildcard(text, {p, record.end}) : record.end;
      for (p = run; p < record.end && text.data()[p] == query_wildcard;) ++p;
      if (p - run < shortest_gap && p < record.end) continue;
      if (run > start) stretches_.push_back({start, run});
      start = p;
    }
  });
  ended_before_.resize(both_ / 2 / page + 2);
  for (const Interval stretch : stretches_) ++ended_before_[divide_up(stretch.end, page)];
  std::inclusive_scan(ended_before_.begin(), ended_before_.end(), ended_before_.begin());
}

Position DoubleStrand::known_letters(Interval span) const {
  Position known = span.size();
  for (Position p = span.start; has_unknown() && p < span.end; p += 64) {
    known -= std::popcount(bits(unknown, p) & low_bits(span.end - p));
  }
  return known;
}

Text DoubleStrand::text() const {
  LargeVector<Code> codes = allocate_codes(size_);
  for (Position first = 0; first < size_; first += 64) {
    const auto [planes, wild] = at(first);
    for (Position i = 0; i < std::min<Position>(size_ - first, 64); ++i) {
      const auto base = static_cast<Code>((planes.low >> i & 1U) | (planes.high >> i & 1U) << 1U);
      codes[Text::margin + first + i] = (wild >> i & 1U) != 0 ? query_wildcard : base;
    }
  }
  return {Alphabet::dna, std::move(codes), bounds_, in_order, ambiguities_};
}

Interval DoubleStrand::record_at(Position p) const {
  const std::uint32_t index = record_index(on_forward({p, p + 1}).start);
  const Interval record{bounds_[index], bounds_[index + 1]};
  return is_reverse(p) ? mirror(record) : record;
}

Interval DoubleStrand::stretch_at(Position p) const {
  const Position letter = on_forward({p, p + 1}).start;
  if (letter >= size_) return {p, p};
  const auto found =
      std::find_if(stretches_.begin() + ended_before_[letter / page], stretches_.end(),
                   [&](Interval stretch) { return stretch.end > letter; });
  if (found == stretches_.end() || !found->contains(letter)) return {p, p};
  return is_reverse(p) ? mirror(*found) : *found;
}

}  // namespace klcf
