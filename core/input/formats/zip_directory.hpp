// The directory at the end of a zip. libarchive reads the entries, but does not say if they are all
// there, or if their two names agree.
#pragma once

#include <vector>

#include "core/base/system/random_access.hpp"

namespace klcf {

struct ZipEntry {
  std::string name;  ///< In UTF-8, with '/' between its parts.
  std::uint64_t offset;
  std::uint64_t size;  ///< When unpacked.
  unsigned method;

  [[nodiscard]] bool has_known_method() const;
};

/// In the order of their offsets. Throws Error if the directory is damaged, disagrees with the
/// entries' own headers, or has more than `most` of them.
std::vector<ZipEntry> read_zip_directory(const RandomAccess& zip, std::size_t most);

}  // namespace klcf
