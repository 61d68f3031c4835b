// Records as their file spells them, a part at a time.
#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>

#include "klcf/genome.hpp"

namespace klcf {

/// A FASTA header that starts with this is a record's name, all its words. A pack's FASTA uses it.
inline constexpr char whole_name_mark = '\x1F';

/// Where a record starts, and the names that it could take: the plainest, and two fuller ones.
struct Heading {
  std::size_t line = 0;
  std::string name{};
  std::string versioned{};
  std::string whole{};

  /// A FASTA header that gives the same names.
  [[nodiscard]] std::string header() const {
    return versioned == name ? whole
                             : name + whole.substr(std::min(versioned.size(), whole.size()));
  }
};

/// Some of a record's letters as the file spells them, less gaps, digits and spaces.
struct Excerpt {
  const Heading* opens;  ///< Null if it goes on from the one before.
  std::string_view letters;
  Alphabet alphabet;
};
using ExcerptSink = std::function<void(const Excerpt&)>;

}  // namespace klcf
