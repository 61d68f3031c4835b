#pragma once

#include "parallel/base/meter.hpp"
#include "parallel/input/catalog.hpp"

namespace klcf {

/// How a dist run divides its memory.
struct MemoryPlan {
  /// A comparison keeps up to this many steps of earlier queries, for their relatives.
  static constexpr std::size_t kept_steps = 1 << 18;

  /// Throws Error if not even one pair fits, on one thread.
  MemoryPlan(const Catalog& catalog, const Settings& settings, std::size_t memory,
             unsigned most_threads, bool by_block = false);

  /// What a loaded genome takes.
  [[nodiscard]] std::size_t loaded_bytes(Position size) const;

  std::size_t sample;
  unsigned threads = 1;         ///< As many as fit.
  Position slices = 1;          ///< Of each target's index.
  std::size_t targets = 1;      ///< How many are indexed at once.
  std::size_t comparisons = 1;  ///< How many are under way at once, against all those targets.
  std::size_t room = 0;         ///< The query positions that each of them takes at once.
  Member band_rows = 1;         ///< The most rows in a band. Two bands' results are held.
  std::size_t block_bytes = 0;  ///< For the two loaded blocks together.
  std::size_t peak_bytes = 0;   ///< Of the whole run, as expected.
};

/// The same for ani and cluster.
struct AniMemoryPlan {
  /// The caller holds `held` bytes beside the catalog.
  AniMemoryPlan(const Catalog& catalog, std::size_t memory, unsigned most_threads,
                std::size_t held = 0);

  /// Before loading this much, within block_bytes.
  void make_room_for(std::size_t bytes) const;

  std::size_t limit;
  unsigned threads = 1;
  std::size_t genome_bytes = 0;  ///< Of the largest, when it is prepared.
  std::size_t band_pairs = 0;    ///< The most pairs whose results are held.
  std::size_t block_bytes = 0;   ///< For the prepared genomes, or for the screen.
  std::size_t screen_bytes =
      0;  ///< For its list of pairs, and as much for sketches of single pairs.
  std::size_t working_bytes = 0;  ///< Without the blocks and the pairs.
  std::size_t peak_bytes = 0;
};

/// Says so if a plan has fewer threads than the options.
void note_fewer_threads(unsigned threads, const Options& options, Reporter& reporter);

}  // namespace klcf
