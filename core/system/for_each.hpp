#pragma once

#include <cstddef>
#include <functional>

namespace klcf {

/// Runs task(0) to task(count - 1) in any order, perhaps at once. This is all that core knows of
/// threads.
using ForEach =
    std::function<void(std::size_t count, const std::function<void(std::size_t)>& task)>;

inline void in_order(std::size_t count, const std::function<void(std::size_t)>& task) {
  for (std::size_t i = 0; i < count; ++i) task(i);
}

}  // namespace klcf
