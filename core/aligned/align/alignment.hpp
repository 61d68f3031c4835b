// The vocabulary of the aligner, and what it needs from the vector kernels. docs/algorithms.md
// describes the method.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/aligned/align/path.hpp"
#include "core/aligned/align/prepared_genome.hpp"
#include "klcf/identity.hpp"

namespace klcf {

/// A place between two letters, in both genomes.
struct Corner {
  Position query;
  Position target;
};

/// A patch of an alignment that matches on the other strand.
struct Inversion {
  Interval patch;  ///< Its query letters, which lie between two matching columns.
  Hit hit;         ///< Within the patch.
};

/// The kernels as compiled for one instruction set. All give the same results.
struct AlignKernels {
  /// Fills the table, and sets to 1 each repeat_block that has a near copy, unless there are none.
  void (*index)(const DoubleStrand&, WordTable&, std::span<Position> repeated);
  /// The middle of the first word from `starts` that the target has too, amid
  /// letters too similar for chance.
  std::optional<Corner> (*seed)(const DoubleStrand& query, const DoubleStrand& target,
                                const WordTable&, Interval starts);
  /// Appends the best alignment that goes right from a corner, and stays before `limit`.
  void (*extend)(const StrandPair&, const Scores&, Corner from, Corner limit, Path& path);
  /// The same alignment or a better one, with the same ends.
  Path (*polish)(const StrandPair&, const Scores&, std::span<const Hit> path);
  /// Counts the columns of some query letters, and the gaps between them.
  Columns (*count)(const StrandPair&, std::span<const Hit> path, Interval letters);
  /// In order.
  std::vector<Inversion> (*inversions)(const StrandPair&, std::span<const Hit> path);
};

struct LocalAlignments {
  /// Between them they cover what is homologous in each genome. They may overlap.
  std::vector<Alignment> all;
  Scores scores;
};

LocalAlignments find_alignments(const PreparedGenome& query, const PreparedGenome& target,
                                Scoring scoring, const AlignKernels& kernels);

}  // namespace klcf
