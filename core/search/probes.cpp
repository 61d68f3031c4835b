#include "core/search/probes.hpp"

#include <algorithm>
#include <utility>

namespace klcf {

Windows probes_for(std::span<const Interval> windows, Position cap) {
  Windows probes(windows.size());
  std::size_t count = 0;
  for (const Interval window : windows) {
    if (count > 0 && window.start <= probes[count - 1].start) continue;
    probes[count++] = {window.end - std::min(window.size(), cap), window.end};
  }
  probes.resize(count);
  return probes;
}

void keep_innermost(Windows& intervals) {
  std::ranges::sort(intervals, {}, [](Interval i) { return std::pair(i.end, ~i.start); });
  std::size_t kept = 0;
  for (const Interval interval : intervals) {
    if (kept == 0 || interval.start > intervals[kept - 1].start) intervals[kept++] = interval;
  }
  intervals.resize(kept);
}

std::size_t covered_rows(std::span<const Interval> windows) {
  std::size_t rows = 0;
  Position reach = 0;
  for (const Interval window : windows) {
    rows += window.end - std::max(window.start, reach);
    reach = window.end;
  }
  return rows;
}

std::size_t leading_run(std::span<const Interval> probes, Position span, Position gap) {
  std::size_t count = 1;
  while (count < probes.size() && probes[count].end - probes[0].start <= span &&
         probes[count].start <= std::size_t{probes[count - 1].end} + gap) {
    ++count;
  }
  return count;
}

}  // namespace klcf
