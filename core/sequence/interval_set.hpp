#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "core/sequence/interval.hpp"

namespace klcf {

class IntervalSet {
 public:
  /// The parts of an interval that are not in the set, in order.
  [[nodiscard]] std::vector<Interval> lacking(Interval wanted) const {
    std::vector<Interval> parts;
    Position from = wanted.start;
    for (auto held = start_by_end_.lower_bound(from);
         held != start_by_end_.end() && held->second <= wanted.end; ++held) {
      if (held->second > from) parts.push_back({from, held->second});
      from = held->first;
    }
    if (from < wanted.end) parts.push_back({from, wanted.end});
    return parts;
  }

  void add(Interval added) {
    auto held = start_by_end_.lower_bound(added.start);
    for (; held != start_by_end_.end() && held->second <= added.end;
         held = start_by_end_.erase(held)) {
      added = {std::min(added.start, held->second), std::max(added.end, held->first)};
    }
    start_by_end_.emplace_hint(held, added.end, added.start);
  }

  /// Adds an interval, and returns its parts that were lacking.
  std::vector<Interval> take(Interval wanted) {
    std::vector<Interval> fresh = lacking(wanted);
    if (!fresh.empty()) add(wanted);
    return fresh;
  }

 private:
  std::map<Position, Position> start_by_end_;
};

}  // namespace klcf
