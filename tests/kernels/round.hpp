#pragma once

#include <array>
#include <set>
#include <vector>

#include "core/exact/search/staircase.hpp"
#include "kernels/kernels.hpp"
#include "tests/support/reference.hpp"

namespace klcf::test {

/// One problem, set up for one round of proof with windows of `shortest` letters.
class Round {
 public:
  /// One of the searches below.
  using Search = void (Round::*)(const Kernels&, Findings&) const;

  Round(const Problem& problem, Position shortest);

  [[nodiscard]] bool has_work() const { return !windows_.empty() && pair_.target.size() > 0; }

  /// The scans take their diagonals in two tiles, so that one starts in the middle.
  void queue(const Kernels& kernels, Findings& findings) const;
  void bitslice(const Kernels& kernels, Findings& findings) const;
  void endings(const Kernels& kernels, Findings& findings) const;
  /// The queue kernel takes what these two leave.
  void seed(const Kernels& kernels, Findings& findings) const;
  /// With a probe for each window, which leaves no slack: one piece may be all that finds a match.
  void seed_singly(const Kernels& kernels, Findings& findings) const;
  void anchors(const Kernels& kernels, Findings& findings) const;

  /// ms as the search finds it, or 0 where that is below `shortest`.
  [[nodiscard]] std::vector<Position> lengths(Search search, const Kernels& kernels) const;
  /// The start, end and target of every match that it reports.
  [[nodiscard]] std::set<std::array<Position, 3>> matches(Search search,
                                                          const Kernels& kernels) const;

 private:
  [[nodiscard]] WordIndex make_index() const;
  void look_up(std::size_t sharing, const Kernels& kernels, Findings& findings) const;
  void run(Search search, const Kernels& kernels, Goal& goal) const;

  Genome query_;
  Target target_;
  Pair pair_;
  Position shortest_;
  Staircase ceiling_;
  Windows windows_;
};

}  // namespace klcf::test
