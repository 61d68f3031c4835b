// Sharing work between near-identical queries.
//
// ms[j] depends only on the query's letters from j to the first one that its match lacks. So where
// two queries have the same letters, the second inherits the first one's exact answers, against any
// target.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/exact/search/staircase.hpp"

namespace klcf {

/// What a text has in common with an earlier one.
struct Kin {
  /// Equal letters, N included, within one record of each.
  struct Stretch {
    Interval letters;
    Position origin;  ///< Their start in the parent.
    bool ends_both;   ///< Both records end with them.
  };

  /// About how many starts inherit their answer, where matches have this many letters.
  [[nodiscard]] Position inherited(Position match_length) const;

  std::size_t parent;
  std::vector<Stretch> stretches;  ///< In order.
};

/// For each text, the earlier one that it shares most with, if that is much. Null texts have none.
std::vector<std::optional<Kin>> find_kin(std::span<const Text* const> texts,
                                         const ForEach& for_each);

struct Inheritance {
  Hits steps;    ///< Without their place in the target.
  Windows open;  ///< The starts that those leave unsettled.
};

/// `steps` is the parent's whole staircase.
Inheritance inherit(const Kin& kin, std::span<const Interval> steps, Position size, Position k);

}  // namespace klcf
