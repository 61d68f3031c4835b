#pragma once

#include <span>

#include "core/storage/store/store.hpp"
#include "parallel/dist/block.hpp"

namespace klcf {

/// Both tallies of a pair, if one pass is the better way to them. `target` is made from `second`.
std::optional<std::array<DirectedTally, 2>> score_both_ways(const Partner& first,
                                                            const Partner& second,
                                                            const PreparedTarget& target, Job& job,
                                                            Comparison::Means means,
                                                            const Meter& meter);

/// Finds the tallies of one family against one target.
class Scorer {
 public:
  Scorer(const Family& family, const Tallying& tallying)
      : family_(family), tallying_(tallying), staircases_(family.size()) {}

  /// Fills in the tallies of some queries of one batch. Batches and queries come in order.
  void score(std::size_t place, const Comparison& comparison, std::span<DirectedTally> entries,
             const Meter& meter);

 private:
  Tally score_relative(std::size_t place, const Comparison& comparison, const Meter& meter);

  const Family& family_;
  Tallying tallying_;
  std::vector<std::optional<Staircase>> staircases_;  // Of those whose children are yet to come.
  std::size_t kept_steps_ = 0;
};

}  // namespace klcf
