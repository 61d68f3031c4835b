#pragma once

#include <functional>
#include <iterator>
#include <ranges>

namespace klcf {

/// std::ranges::upper_bound without a branch on the data, for keys that come in no order.
template <std::ranges::random_access_range Range, class Key, class KeyOf = std::identity>
auto first_above(Range&& range, Key key, KeyOf key_of = {}) {
  auto first = std::ranges::begin(range);
  auto count = std::ranges::distance(range);
  if (count == 0) return first;
  const auto passes = [&](auto& item) { return std::invoke(key_of, item) <= key; };
  for (; count > 1; count -= count / 2) {
    first += count / 2 & -std::ptrdiff_t{passes(first[count / 2])};
  }
  return first + (passes(*first) ? 1 : 0);
}

}  // namespace klcf
