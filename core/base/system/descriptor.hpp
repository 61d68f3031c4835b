#pragma once

#include <cerrno>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include <unistd.h>

namespace klcf {

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  explicit operator bool() const { return number_ >= 0; }
  [[nodiscard]] int get() const { return number_; }

  /// Returns false, with errno set, unless every byte was written.
  [[nodiscard]] bool write_all(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t count = write(number_, bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) return false;
      if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    }
    return true;
  }

  /// The same for reading from an offset.
  [[nodiscard]] bool read_all(std::uint64_t offset, std::span<char> bytes) const {
    while (!bytes.empty()) {
      const ssize_t count = pread(number_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
      if (count == 0) errno = ENODATA;
      if (count <= 0 && errno != EINTR) return false;
      if (count > 0) offset += count;
      if (count > 0) bytes = bytes.subspan(count);
    }
    return true;
  }

 private:
  int number_;
};

}  // namespace klcf
