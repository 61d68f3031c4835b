#include "core/exact/search/probes.hpp"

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

Windows joined_probes(std::span<Windows> parts) {
  const auto precedes = [](Interval a, Interval b) { return a.start < b.start && a.end < b.end; };
  Windows all;
  for (Windows& part : parts) {
    if (all.empty() || part.empty()) {
      if (all.empty()) all = std::move(part);
      continue;
    }
    const auto tail =
        std::ranges::partition_point(all, [&](Interval i) { return precedes(i, part.front()); });
    const auto head =
        std::ranges::partition_point(part, [&](Interval i) { return !precedes(all.back(), i); });
    Windows seam(tail, all.end());
    seam.insert(seam.end(), part.begin(), head);
    keep_innermost(seam);
    all.erase(tail, all.end());
    all.insert(all.end(), seam.begin(), seam.end());
    all.insert(all.end(), head, part.end());
  }
  return all;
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
