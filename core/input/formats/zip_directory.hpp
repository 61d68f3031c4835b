// The directory at the end of a zip, as libzip reads it. libarchive unpacks the entries, since it
// knows more methods of compression, but does not say if they are all there and rightly named.
#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <string>

#include "core/base/system/random_access.hpp"

namespace klcf {

struct ZipEntry {
  std::string name;    ///< In UTF-8, with '/' between its parts.
  std::uint64_t size;  ///< When unpacked.
  unsigned method;

  [[nodiscard]] bool has_known_method() const;
};

class ZipDirectory {
 public:
  /// Throws Error if it is damaged, or has more than `most` entries.
  ZipDirectory(const RandomAccess& zip, std::size_t most);

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  /// Removes the entry whose own header has this name. Throws Error if there is none.
  ZipEntry take(const char* name);
  [[noreturn]] void disagree() const;

 private:
  using Entries = std::list<std::pair<std::string, ZipEntry>>;

  std::string label_;
  Entries entries_;  // Each with its key.
  std::multimap<std::string, Entries::iterator> by_key_;
};

}  // namespace klcf
