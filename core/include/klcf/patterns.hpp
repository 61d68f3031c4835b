// Primers, probes and guides, and where they lie. Part of <klcf/klcf.hpp>.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "klcf/genome.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// In DNA an IUPAC code matches each of its bases, and I and N match all four. An N in the genome
/// matches nothing.
struct Pattern {
  std::string name{};
  std::string letters{};  ///< In either case, and perhaps spelt as 5'-ACG TGA-3'.

  friend bool operator==(const Pattern&, const Pattern&) = default;
};

/// Reads FASTA, a primer BED, or a table with names and sequences as a spreadsheet saves it. A row
/// with two primers and a probe gives three patterns, named by row and column. Throws Error if it
/// is unclear which column has the sequences.
std::vector<Pattern> read_patterns(const std::filesystem::path& path,
                                   const ReadOptions& options = {});

struct FindOptions {
  std::size_t exact_start = 0;  ///< No mismatch in this many of a pattern's first letters.
  std::size_t exact_end = 0;    ///< The same for its last.
  bool circular = false;        ///< A site may cross the origin of a record that is long enough.
};

/// A place where a whole pattern matches. Its texts last until the sink returns.
struct Site {
  std::size_t pattern = 0;  ///< An index into the patterns.
  std::string_view genome{};
  std::string_view record{};
  Strand strand = Strand::forward;
  std::size_t start = 0;  ///< 0-based, on the forward strand.
  std::size_t end = 0;    ///< Beyond the record's length if the site crosses its origin.
  Position mismatches = 0;
  std::string_view letters{};  ///< As the pattern reads them, with mismatches in lower case.
};

/// The sites of one pattern in one genome.
struct SiteCount {
  std::size_t pattern = 0;
  std::string_view genome{};
  std::size_t hits = 0;
  std::optional<Position> fewest_mismatches{};  ///< Absent with no hit.
};

/// Markers at consecutive starts, from the first one's start to the last one's end.
struct MarkerRegion {
  std::string record{};
  Position start = 0;
  Position end = 0;
  std::string letters{};

  friend bool operator==(const MarkerRegion&, const MarkerRegion&) = default;
};

}  // namespace klcf
