// One pass over a pair at a fixed window length. It finds every match of at least that length
// once, and each match serves both genomes. docs/algorithms.md explains it.
#pragma once

#include <atomic>
#include <optional>

#include "core/exact/pass/maxima.hpp"

namespace klcf {

/// What the tiles of a pass share.
struct Pass {
  /// The follower has room for windows up to this length.
  static constexpr Position max_length = 128;
  static constexpr Position max_k = 64;

  /// The follower lists the mismatches of 64 columns, which begin this far into a lead. Long
  /// windows end well beyond the first 64.
  static constexpr Position columns_skipped(Position length) {
    return length > 32 ? length - 16 : 0;
  }

  struct Setup {
    Position length;     ///< Of the window.
    bool from_planes;    ///< Whether the leads are read from BasePlanes.
    bool both_ways;      ///< Whether the target's maxima are wanted too.
    bool shared;         ///< Whether tiles may run at once.
    std::int64_t leads;  ///< How many it may follow before it gives up.
  };

  Pass(const Pair& texts, const Setup& setup, const ForEach& for_each)
      : pair(texts),
        length(setup.length),
        shared(setup.shared),
        query_borders(pair.query, reach(setup), setup.from_planes, for_each),
        target_borders(pair.target, reach(setup), setup.from_planes, for_each),
        of_query(pair.query.size(), shared, for_each),
        leads_left(setup.leads) {
    if (setup.both_ways) of_target.emplace(pair.target.size(), shared, for_each);
  }

  /// How far a lead reads from its marked address. That of a wide join may lie some windows before
  /// it.
  static Position reach(const Setup& setup) {
    return columns_skipped(setup.length) + 64 + (setup.from_planes ? 2 * lead_starts : 0);
  }

  /// Repeats give far more leads than chance does, and rounds of windows then do better.
  [[nodiscard]] bool gave_up() const { return leads_left.load(std::memory_order_relaxed) < 0; }
  void spend(std::size_t leads) {
    leads_left.fetch_sub(static_cast<std::int64_t>(leads), std::memory_order_relaxed);
  }

  Pair pair;
  Position length;
  bool shared;
  Borders query_borders;
  Borders target_borders;
  Maxima of_query;
  std::optional<Maxima> of_target;
  std::atomic<std::int64_t> leads_left;
};

}  // namespace klcf
