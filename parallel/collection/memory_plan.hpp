#pragma once

#include "parallel/collection/catalog.hpp"

namespace klcf {

/// How a run divides its memory.
struct MemoryPlan {
  /// The most genomes in a block. With this many queries to share it, an index costs next to
  /// nothing.
  static constexpr Member max_block = 512;

  /// Throws Error if not even one pair fits, on one thread.
  MemoryPlan(const Catalog& catalog, const Settings& settings, std::size_t memory,
             unsigned most_threads);

  /// What a loaded genome takes.
  [[nodiscard]] std::size_t loaded_bytes(Position size) const;

  std::size_t sample;
  unsigned threads = 1;         ///< As many as fit.
  std::size_t targets = 1;      ///< How many are indexed at once.
  std::size_t comparisons = 1;  ///< How many are under way at once, against all those targets.
  std::size_t room = 0;         ///< The query positions that each of them takes at once.
  Member band_rows = 1;         ///< The most rows in a band. Two bands' results are held.
  std::size_t block_bytes = 0;  ///< For the two loaded blocks together.
  std::size_t peak_bytes = 0;   ///< Of the whole run, as expected.
};

/// Throws Error if that many matrices of the genomes would leave too little of the memory, and
/// returns what they take.
std::size_t check_matrix_room(std::size_t genomes, std::size_t copies, std::size_t memory);

}  // namespace klcf
