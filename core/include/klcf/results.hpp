// What a comparison of two genomes returns. Part of <klcf/klcf.hpp>.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "klcf/genome.hpp"

namespace klcf {

enum class Strand : std::uint8_t { forward, reverse };

/// Where a match lies in a genome.
struct Location {
  std::uint32_t record = 0;  ///< An index into Genome::records().
  Position start = 0;        ///< 0-based, within the record, always on the forward strand.
  Strand strand = Strand::forward;

  friend bool operator==(const Location&, const Location&) = default;
};

/// Two substrings of equal length. With length 0 there is no match, and every field is zero.
struct Match {
  Position length = 0;
  Position mismatches = 0;
  Location first{};  ///< Always on the forward strand.
  Location second{};

  friend bool operator==(const Match&, const Match&) = default;
};

/// One entry for each query position, record after record: position p of record r is at
/// r.offset + p.
struct MatchingStatistics {
  std::vector<Position> lengths{};
  /// Empty unless asked for. All zero where the length is 0.
  std::vector<Location> witnesses{};

  [[nodiscard]] std::size_t size() const { return lengths.size(); }
  [[nodiscard]] Position operator[](std::size_t i) const { return lengths[i]; }
  [[nodiscard]] auto begin() const { return lengths.begin(); }
  [[nodiscard]] auto end() const { return lengths.end(); }

  friend bool operator==(const MatchingStatistics&, const MatchingStatistics&) = default;
};

/// The longest match in any of several targets.
struct CollectionStatistics {
  struct TargetNames {
    std::string genome{};
    std::vector<std::string> records{};  ///< Empty unless witnesses are asked for.
  };

  MatchingStatistics statistics{};
  std::vector<TargetNames> targets{};
  /// For each witness, an index into the targets: the first that has a match of that length.
  std::vector<std::uint32_t> genomes{};
};

/// Takes text a piece at a time.
using TextSink = std::function<void(std::string_view)>;

/// What a call is expected to cost. It is a guide, good to a factor of about five.
struct Estimate {
  double seconds = 0;  ///< On the clock, with the threads that the options allow.
  std::size_t bytes = 0;
};

}  // namespace klcf
