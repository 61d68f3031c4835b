#pragma once

#include <functional>
#include <span>
#include <vector>

#include "parallel/aligned/ani/screen_plan.hpp"

namespace klcf {

/// Spares a job the pairs that cannot come near its thresholds.
class Screen {
 public:
  using Filter = std::function<bool(MemberPair)>;
  using Visit = std::function<void(std::span<const MemberPair>, const Meter&)>;

  /// Its index takes `room` bytes, and only between visits.
  Screen(AniJob& job, std::size_t room)
      : job_(job), room_(room), single_(job), skips_index_(job.run.roster.size()) {}

  /// Visits, in order and some at a time, the wanted pairs that may pass. The row of each comes
  /// first. Threads may call the filter, but one at a time.
  void for_each_candidate(const PairSet& pairs, const Filter& wanted, const Meter& meter,
                          const Visit& visit);

  /// Whether a candidate does pass. Threads may ask at once.
  [[nodiscard]] bool confirms(MemberPair pair, PairScreen::Loaded loaded = {}) {
    return (!skips_index_[pair.first] && !skips_index_[pair.second]) ||
           single_.passes(pair, loaded);
  }

 private:
  /// The pairs of places that the index finds for some rows, in order.
  struct IndexedBand {
    Interval rows;
    std::vector<MemberPair> pairs{};
  };

  [[nodiscard]] IndexedBand search(const PairSet& pairs, const ScreenPlan& plan, Interval rows,
                                   const Filter& wanted, const Meter& meter);
  void give_out(const PairSet& pairs, const ScreenPlan& plan, const IndexedBand& band,
                const Filter& wanted, const Meter& meter, const Visit& visit) const;

  AniJob& job_;
  std::size_t room_;
  PairScreen single_;
  std::vector<bool> skips_index_;  // By member: whether it ever has.
};

/// The members of a range.
std::vector<Member> members_of(Interval range);

}  // namespace klcf
