#pragma once

#include <span>

#include "core/store/store.hpp"
#include "parallel/collection/block.hpp"

namespace klcf {

/// Finds the tallies of one family against one target.
class Scorer {
 public:
  Scorer(const Family& family, const Measure& measure)
      : family_(family), measure_(measure), staircases_(family.size()) {}

  /// Fills in the tallies of some queries of one batch. Batches and queries come in order.
  void score(std::size_t place, const Comparison& comparison, std::span<DirectedTally> entries,
             const Meter& meter);

 private:
  Tally score_relative(std::size_t place, const Comparison& comparison, const Meter& meter);

  const Family& family_;
  Measure measure_;
  std::vector<std::optional<Staircase>> staircases_;  // Of those whose children are yet to come.
  std::size_t kept_steps_ = 0;
};

}  // namespace klcf
