#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "klcf/results.hpp"

namespace klcf {

/// A long text, whose pages can be formatted in any order and at once.
struct Pages {
  /// About this many lines or numbers make a page, which then stays in a core's cache.
  static constexpr std::size_t items = 1 << 13;

  std::string head;
  std::size_t count;
  std::function<void(std::size_t page, std::string& text)> append;
};

}  // namespace klcf
