#pragma once

#include <cstddef>
#include <functional>

#include "core/base/system/interval.hpp"

namespace klcf {

/// Runs task(0) to task(count - 1) in any order, perhaps at once. This is all that core knows of
/// threads.
using ForEach =
    std::function<void(std::size_t count, const std::function<void(std::size_t)>& task)>;

inline void in_order(std::size_t count, const std::function<void(std::size_t)>& task) {
  for (std::size_t i = 0; i < count; ++i) task(i);
}

/// Calls visit(slice) on consecutive slices of 0 to size - 1, each of at most `most`.
template <class Visit>
void for_each_slice(Position size, std::size_t most, const ForEach& for_each, const Visit& visit) {
  const std::size_t slices = divide_up(size, most);
  if (slices == 1) return visit(Interval{0, size});
  for_each(slices, [&](std::size_t s) { visit(Interval{0, size}.part(s, slices)); });
}

}  // namespace klcf
