#include "core/exact/pass/addresses.hpp"

#include <algorithm>

#include "core/base/system/hash.hpp"

namespace klcf {

Borders::Borders(const Text& text, Position reach, bool wildcards, const ForEach& for_each)
    : near_(divide_up(addresses_for(text.size()), 64 * step), 0) {
  const auto ahead = static_cast<Position>(divide_up(reach, step));
  const auto count = static_cast<Position>(divide_up(text.size() + first_address, step));
  const auto words = static_cast<Position>(divide_up(count, 64));
  for_each_slice(wildcards ? words : 0, 1 << 9, for_each, [&](Interval my_words) {
    const Interval mine{64 * my_words.start, std::min(64 * my_words.end, count)};
    Position left = 0;  // How many more steps have a wildcard within reach.
    for (Position s = mine.end + ahead; s-- > mine.start; left -= left > 0 ? 1 : 0) {
      const Code* codes = text.data() + std::size_t{s} * step - first_address;
      if (((eight_codes(codes) | eight_codes(codes + 8)) & 0x8080808080808080) != 0) {
        left = ahead + 1;
      }
      if (s < mine.end && left > 0) mark({s, s + 1});
    }
  });
  for (const Position bound : text.bounds()) {
    const Position last = (bound + first_address) / step;
    mark({last - std::min(last, ahead), last + 1});
  }
  mark({0, first_address / step});
  mark({(text.size() + first_address) / step, static_cast<Position>(64 * near_.size())});
}

void Borders::mark(Interval steps) {
  for (Position s = steps.start; s < steps.end; ++s) near_[s / 64] |= std::uint64_t{1} << s % 64;
}

template <class StartOf>
BasePlanes::BasePlanes(const Text& text, Position size, std::uint64_t noise,
                       const ForEach& for_each, StartOf start_of)
    : low_(addresses_for(size) / 512 * 8 + spare_words), high_(low_.size()) {
  for_each_slice(static_cast<Position>(words()), 1 << 13, for_each, [&](Interval mine) {
    for (Position w = mine.start; w < mine.end; ++w) {
      const bool is_outside = w == 0 || (w - 1) * 64 >= size;
      const Position start = is_outside ? 0 : start_of(w - 1);
      const Code* codes = text.data() + start;
      // A probe must keep its noise when others are dropped: each seed of a join leaves some
      // windows to the earlier ones, which must have seen the same letters.
      const std::uint64_t key = noise + 2 * std::uint64_t{is_outside ? w : start};
      const Planes letters = planes_at<64>(codes);
      const std::uint64_t wild = is_outside ? ~std::uint64_t{0} : plane_at<64>(codes, 7);
      low_[w] = letters.low ^ (wild & scramble(key));
      high_[w] = letters.high ^ (wild & scramble(key + 1));
    }
  });
  std::fill_n(&low_[words()], spare_words, 0);
  std::fill_n(&high_[words()], spare_words, 0);
}

BasePlanes::BasePlanes(const Text& text, std::uint64_t noise, const ForEach& for_each)
    : BasePlanes(text, text.size(), noise, for_each, [](Position word) { return 64 * word; }) {}

BasePlanes::BasePlanes(const Text& text, std::span<const Interval> probes, const ForEach& for_each)
    : BasePlanes(text, static_cast<Position>(64 * probes.size()), 0, for_each,
                 [probes](Position word) { return probes[word].start; }) {}

}  // namespace klcf
