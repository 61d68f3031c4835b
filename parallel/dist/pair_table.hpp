#pragma once

#include <algorithm>
#include <optional>

#include "core/output/tree/bootstrap.hpp"
#include "core/storage/store/store.hpp"
#include "klcf/collection.hpp"
#include "parallel/base/meter.hpp"
#include "parallel/dist/caveats.hpp"
#include "parallel/dist/shards.hpp"

namespace klcf {

[[noreturn]] void throw_missing_pair(const Roster& roster, MemberPair pair, bool by_block);

/// Where the pairs of a dist run go.
struct Outlet {
  Outlet(const Run& of, const DistanceSink& to, Replicates* replicates)
      : run(of), sink(to), caveats(of) {
    if (replicates != nullptr) resampler.emplace(run, *replicates);
  }

  const Run& run;
  const DistanceSink& sink;
  Caveats caveats;
  std::optional<Resampler> resampler;
};

/// The tallies of one band of rows, both ways, until the band is whole and can be given out in
/// order. Threads may set different tallies at once.
class PairTable {
 public:
  static constexpr std::size_t bytes_per_pair(bool by_block) {
    return 2 * (sizeof(std::optional<Tally>) +
                (by_block ? 3 * sizeof(std::uint64_t) * Blocks::most : 0));
  }

  PairTable(const Region& band, bool by_block)
      : band_(band),
        by_block_(by_block),
        slots_(2 * std::size_t{band.rows.size()} * band.columns.size()) {}

  [[nodiscard]] const Region& band() const { return band_; }
  [[nodiscard]] bool lacks(Member query, Member target) const {
    return wants(query, target) && !slots_[slot_of(query, target)];
  }
  /// Whether any pair of these columns lacks a tally.
  [[nodiscard]] bool lacks_any(Interval columns) const;

  /// Ignores a pair that is not in the band.
  void set(const DirectedTally& entry) {
    if (wants(entry.query, entry.target)) slots_[slot_of(entry.query, entry.target)] = entry.tally;
  }
  /// Takes what the store has for a part of the band.
  void fill(Store& store, Interval rows, Interval columns);

  /// Gives out the distances, and notes the doubtful ones. Throws Error if a tally is missing.
  void emit(Outlet& outlet, Reporter& reporter) const;

 private:
  [[nodiscard]] bool wants(Member query, Member target) const {
    return band_.contains(std::min(query, target), std::max(query, target));
  }
  [[nodiscard]] std::size_t slot_of(Member query, Member target) const {
    const std::size_t row = std::min(query, target) - band_.rows.start;
    const std::size_t column = std::max(query, target) - band_.columns.start;
    return 2 * (row * band_.columns.size() + column) + (query < target ? 0 : 1);
  }

  Region band_;
  bool by_block_;
  std::vector<std::optional<Tally>> slots_;
};

}  // namespace klcf
