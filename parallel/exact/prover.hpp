#pragma once

#include <span>

#include "core/exact/search/split_goal.hpp"
#include "core/exact/suffix/lce_index.hpp"
#include "parallel/base/call.hpp"
#include "parallel/exact/strategy.hpp"

namespace klcf {

/// Hands a goal's windows to the engines, cut into tiles for the workers.
class Prover {
 public:
  /// `threads` is how many this pair should keep busy by itself.
  Prover(const Text& query, const PreparedTarget& target, const Strategy& strategy, Call& call,
         unsigned threads)
      : pair_(target.pair_with(query)),
        target_(target),
        strategy_(strategy),
        call_(call),
        threads_(threads) {}

  /// Raises the bound cheaply, with matches of at least `shortest` letters. Each of some tasks
  /// looks in its own regions of the query.
  void seed(Receiver& goal, std::size_t tasks,
            const std::function<Windows(std::size_t)>& regions_of, Position shortest) const;

  /// One round. After it, the goal has every match that it needs of band.shortest letters or more.
  /// With `more_follow` it also gets the shorter ones that turn up, which spares the next round
  /// some work. Returns false if it had no windows.
  bool prove(SplitGoal& goal, Band band, const Meter& meter, bool more_follow = false) const;

  /// All the rounds of a ladder.
  void settle(SplitGoal& goal, Ladder ladder, const Meter& meter) const;

  /// Does the work of settle() for the matches from `starts`, by Kernels::endings.
  void settle_by_endings(SplitGoal& goal, Interval starts, Band lengths, const Meter& meter) const;

 private:
  struct Round {
    SplitGoal& goal;
    Position shortest;
    Meter meter;
  };
  /// The windows of each part of a goal.
  using Parts = std::vector<Windows>;

  /// Calls change(part, windows) on each part, and samples what they then hold.
  template <class Change>
  WindowSample revise(Parts& parts, const Change& change) const;
  [[nodiscard]] Windows windows_of(const Goal& goal, Band band) const;
  void thin_out(Goal& goal, Band band, Windows& windows) const;
  /// Removes the windows that it settles, and returns their share.
  double join(const Round& round, const Strategy::Joining& joining, Parts& parts) const;
  /// Returns the probes that it leaves to a scan.
  [[nodiscard]] Windows join_probes(const Round& round, const SeedFamily& family,
                                    Windows probes) const;
  void share_out(const Round& round, Parts parts, const WindowSample& sample,
                 bool more_follow) const;
  void walk(Goal& goal, Position shortest, std::span<const Interval> windows,
            const Meter& meter) const;
  void scan(const Round& round, Parts parts) const;
  [[nodiscard]] Windows look_up(const Round& round, Parts parts, Decisions::Choice choice) const;
  [[nodiscard]] Lookups lookups_for(const Round& round, Parts parts, const WordIndex& index,
                                    const SeedPlans& plans) const;
  void record(Engine engine, const Decisions::Choice& choice) const;

  Pair pair_;
  const PreparedTarget& target_;
  const Strategy& strategy_;
  Call& call_;
  unsigned threads_;
  Lazy<LceIndex> lce_;
};

}  // namespace klcf
