#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "core/base/sequence/alphabet.hpp"
#include "core/base/system/descriptor.hpp"

namespace klcf {

/// A nameless file in $TMPDIR, for bytes that do not fit in memory and cannot be read again.
class SpillFile {
 public:
  SpillFile();

  /// Returns where they start. One thread at a time.
  std::uint64_t append(std::span<const Code> codes);
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// Of its disk.
  [[nodiscard]] std::size_t free_space() const;
  void read(std::uint64_t offset, std::span<Code> codes) const;

 private:
  std::string label_;
  Descriptor file_;
  std::uint64_t size_ = 0;
};

}  // namespace klcf
