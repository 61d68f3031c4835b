#pragma once

#include <functional>
#include <span>
#include <vector>

#include "parallel/ani/ani_job.hpp"

namespace klcf {

using PairFilter = std::function<bool(MemberPair)>;

/// The pairs that pass the job's screen, if it has one, and the filter: in order, and each with its
/// lower member first. They are the pairs of one genome from `some` and one from `others` and, with
/// `among`, of two from `some`.
std::vector<MemberPair> candidates(AniJob& job, std::span<const Member> some, bool among,
                                   std::span<const Member> others, const PairFilter& wanted,
                                   const Meter& meter);

/// The members of a range.
std::vector<Member> members_of(Interval range);

}  // namespace klcf
