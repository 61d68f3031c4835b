#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>

namespace klcf {

/// Bytes that can be read in any order.
struct RandomAccess {
  std::string label;
  std::uint64_t size = 0;
  /// Fills the whole buffer from an offset, or throws Error.
  std::function<void(std::uint64_t, std::span<char>)> read;

  /// Fewer than `count` at the end.
  [[nodiscard]] std::string bytes(std::uint64_t offset, std::size_t count) const {
    std::string some(std::min<std::uint64_t>(count, size - std::min(offset, size)), '\0');
    if (!some.empty()) read(offset, some);
    return some;
  }
};

/// For a regular file. Throws Error if it cannot be opened.
RandomAccess random_access_to(const std::filesystem::path& path);

}  // namespace klcf
