// What identifies an all-vs-all run.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "core/storage/store/digest.hpp"
#include "klcf/distances.hpp"
#include "klcf/identity.hpp"
#include "klcf/options.hpp"

namespace klcf {

/// A genome's place in a run.
using Member = Position;

struct MemberPair {
  Member first;
  Member second;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implicit 0 for a pointer.
  friend auto operator<=>(const MemberPair&, const MemberPair&) = default;
};

constexpr std::size_t pair_count(std::size_t genomes, std::size_t queries) {
  return queries > 0 ? queries * (genomes - queries) : genomes * (genomes - 1) / 2;
}

/// The genomes of a run, in order. Queries, if any, come first, and are paired only with the rest.
struct Roster {
  struct Entry {
    Digest digest;
    Position size;
    friend bool operator==(const Entry&, const Entry&) = default;
  };

  std::vector<std::string> names;
  std::vector<Entry> entries;
  Member queries = 0;

  [[nodiscard]] Member size() const { return static_cast<Member>(entries.size()); }
  /// Every pair is a row and a later column.
  [[nodiscard]] Interval rows() const { return {0, queries > 0 ? queries : size()}; }
  [[nodiscard]] Interval columns() const { return {queries, size()}; }
  [[nodiscard]] Position largest() const {
    return entries.empty() ? 0 : std::ranges::max(entries, {}, &Entry::size).size;
  }
  [[nodiscard]] std::size_t pair_count() const { return klcf::pair_count(size(), queries); }

  friend bool operator==(const Roster&, const Roster&) = default;
};

/// How pairs were aligned. Stores before format 3 do not say, and had the defaults here.
struct AlignmentMethod {
  int version = 1;
  Scoring scoring = Scoring::automatic;

  friend bool operator==(const AlignmentMethod&, const AlignmentMethod&) = default;
};

/// The options that affect a value.
struct Settings {
  std::size_t mismatches = 0;
  Alphabet alphabet = Alphabet::dna;
  Strands strands = Strands::both;  ///< Always forward where the alphabet has one strand.
  Measure measure{};
  /// For ani, which has no use for the above. There are no thresholds if it lists every pair.
  std::optional<Thresholds> ani{};
  AlignmentMethod method{};

  friend bool operator==(const Settings&, const Settings&) = default;
};

/// As the options of a command line.
std::string describe(const Settings& settings);

struct Run {
  Settings settings;
  Roster roster;
  std::size_t shards = 1;

  friend bool operator==(const Run&, const Run&) = default;
};

}  // namespace klcf
