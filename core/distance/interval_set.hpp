#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "core/sequence/interval.hpp"

namespace klcf {

class IntervalSet {
 public:
  /// Adds an interval, and returns its parts that were not yet in the set, in order.
  std::vector<Interval> take(Interval wanted) {
    std::vector<Interval> fresh;
    Interval merged = wanted;
    Position from = wanted.start;
    for (auto held = start_by_end_.lower_bound(wanted.start);
         held != start_by_end_.end() && held->second <= wanted.end;
         held = start_by_end_.erase(held)) {
      const auto [end, start] = *held;
      if (start > from) fresh.push_back({from, start});
      from = end;
      merged = {std::min(merged.start, start), std::max(merged.end, end)};
    }
    if (from < wanted.end) fresh.push_back({from, wanted.end});
    start_by_end_.emplace(merged.end, merged.start);
    return fresh;
  }

 private:
  std::map<Position, Position> start_by_end_;
};

}  // namespace klcf
