// What SnpCalls gives beside the counts of pairs. Part of <klcf/klcf.hpp>.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "klcf/alignment.hpp"

namespace klcf {

/// Only a genome that is ok is in a cluster, a tree or the core.
enum class GenomeStatus : std::uint8_t {
  ok,
  poor,   ///< It has too few calls.
  mixed,  ///< It has two-base codes at many of the sites where two other genomes differ.
};

struct GenomeSummary {
  Position calls = 0;
  double share = 0;  ///< Of the reference's letters.
  GenomeStatus status = GenomeStatus::ok;
  /// The genome with the fewest snps, and of those the first by name. Both must be ok.
  std::size_t nearest = no_genome;
  std::optional<Position> nearest_snps{};

  friend bool operator==(const GenomeSummary&, const GenomeSummary&) = default;
};

/// An edge of the minimum spanning tree. The first genome's name sorts before the second's.
struct SnpLink {
  std::size_t first = 0;
  std::size_t second = 0;
  Position snps = 0;

  friend bool operator==(const SnpLink&, const SnpLink&) = default;
};

/// A run of a pair's differences that is too dense for chance, from its first to its last.
struct Tract {
  std::size_t first = 0;
  std::size_t second = 0;  ///< no_genome stands for the reference.
  RecordSpan span{};       ///< On the reference.
  Position snps = 0;

  friend bool operator==(const Tract&, const Tract&) = default;
};

}  // namespace klcf
