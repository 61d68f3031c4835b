#pragma once

#include <algorithm>
#include <span>

#include "core/base/system/for_each.hpp"
#include "core/exact/search/goal.hpp"

namespace klcf {

/// Matches, none inside another, by increasing start. This is e[j] = j + ms[j] in sparse form: e[j]
/// is the end of the last step that starts at or before j. It holds no matches of k letters or
/// fewer, since any k letters match any others.
using Staircase = Windows;

/// The query against itself: the longest stretches of a record with at most k wildcards. No match
/// reaches above it.
Staircase ceiling_of(const Text& query, Position k);

void add_steps(Staircase& steps, std::span<Hit> hits);

/// The steps of consecutive parts of a query, as one staircase.
Staircase joined(std::span<const Staircase> parts, const ForEach& for_each);

/// The shortest intervals in `band` that start in `starts`, lie under the ceiling and are inside
/// no step.
Windows uncovered(std::span<const Interval> steps, std::span<const Interval> ceiling,
                  std::span<const Interval> starts, Band band);
inline Windows uncovered(std::span<const Interval> steps, std::span<const Interval> ceiling,
                         Interval starts, Band band) {
  return uncovered(steps, ceiling, std::span(&starts, 1), band);
}

/// Calls visit(positions, limit) on the parts of some runs of starts that have room for `shortest`
/// letters under the ceiling. No match from those positions passes the limit.
template <class Visit>
void for_each_room(std::span<const Interval> ceiling, std::span<const Interval> runs,
                   Position shortest, Visit visit) {
  for (const Interval starts : runs) {
    auto step = std::ranges::upper_bound(ceiling, starts.start, {}, &Interval::end);
    for (; step != ceiling.end() && step->start < starts.end; ++step) {
      if (step->size() < shortest) continue;
      // Each start belongs to the last step of the ceiling that begins at or before it.
      const Position next = step + 1 == ceiling.end() ? starts.end : step[1].start;
      const Interval room =
          overlap(starts, {step->start, std::min(next, step->end - shortest + 1)});
      if (room.size() > 0) visit(room, step->end);
    }
  }
}

/// Calls visit(positions, end) on consecutive runs of `starts` that have the same e[j]. Before the
/// first step, the end is 0.
template <class Visit>
void for_each_tread(std::span<const Interval> steps, Interval starts, Visit visit) {
  auto next = std::ranges::upper_bound(steps, starts.start, {}, &Interval::start);
  Position end = next == steps.begin() ? 0 : next[-1].end;
  Position from = starts.start;
  for (; next != steps.end() && next->start < starts.end; ++next) {
    visit(Interval{from, next->start}, end);
    from = next->start;
    end = next->end;
  }
  if (from < starts.end) visit(Interval{from, starts.end}, end);
}

}  // namespace klcf
