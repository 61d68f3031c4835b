#include "core/search/staircase.hpp"

#include <algorithm>
#include <cstring>
#include <deque>

namespace klcf {
namespace {

void add_ceiling(const Text& query, Interval record, Position k, Staircase& steps) {
  Position start = record.start;
  std::deque<Position> wildcards;
  for (Position p = record.start; query.alphabet() != Alphabet::bytes; ++p) {
    const void* found = std::memchr(query.data() + p, query_wildcard, record.end - p);
    if (found == nullptr) break;
    p = static_cast<Position>(static_cast<const Code*>(found) - query.data());
    wildcards.push_back(p);
    if (wildcards.size() > k) {
      if (p - start > k) steps.push_back({start, p});
      start = wildcards.front() + 1;
      wildcards.pop_front();
    }
  }
  if (record.end - start > k) steps.push_back({start, record.end});
}

/// Appends a step, given that they come by start and then by falling end.
void climb(Staircase& steps, Interval step) {
  if (steps.empty() || step.end > steps.back().end) steps.push_back(step);
}

/// With many hits, one slot for each start is cheaper than sorting.
void raise_densely(Staircase& steps, const Hits& hits, Interval starts) {
  LargeVector<Position> ends(starts.size(), 0);
  Interval before{0, 0};  // The step that reaches furthest in from the left.
  const auto place = [&](Interval step) {
    if (starts.contains(step.start)) {
      Position& end = ends[step.start - starts.start];
      end = std::max(end, step.end);
    } else if (step.start < starts.start && step.end > before.end) {
      before = step;
    }
  };
  for (const Interval step : steps) place(step);
  for (const Hit& hit : hits) place({hit.start, hit.end});

  steps.resize(std::min(steps.size() + hits.size(), ends.size()) + 2);
  steps[0] = before;
  std::size_t count = before.end > 0 ? 1 : 0;
  Position reach = before.end;
  for (Position i = 0; i < ends.size(); ++i) {
    steps[count] = {starts.start + i, ends[i]};
    count += ends[i] > reach ? 1 : 0;
    reach = std::max(reach, ends[i]);
  }
  steps.resize(count);
}

}  // namespace

Staircase ceiling_of(const Text& query, Position k) {
  Staircase steps;
  for (std::size_t i = 0; i < query.record_count(); ++i) {
    add_ceiling(query, query.record(i), k, steps);
  }
  return steps;
}

void keep_frontier(Hits& hits) {
  const auto before = [](const Hit& a, const Hit& b) {
    return (std::uint64_t{a.start} << 32U | ~a.end) < (std::uint64_t{b.start} << 32U | ~b.end);
  };
  if (!std::ranges::is_sorted(hits, before)) std::ranges::sort(hits, before);
  std::size_t kept = 0;
  for (const Hit& hit : hits) {
    if (kept == 0 || hit.end > hits[kept - 1].end) hits[kept++] = hit;
  }
  hits.resize(kept);
}

void raise(Staircase& steps, Hits& hits, Interval starts) {
  if (hits.empty()) return;
  if (hits.size() > starts.size() / 24) {
    raise_densely(steps, hits, starts);
    return;
  }
  keep_frontier(hits);
  Staircase merged;
  merged.reserve(steps.size() + hits.size());
  auto old = steps.begin();
  for (const Hit& hit : hits) {
    for (; old != steps.end() &&
           (old->start < hit.start || (old->start == hit.start && old->end >= hit.end));
         ++old) {
      climb(merged, *old);
    }
    climb(merged, {hit.start, hit.end});
  }
  for (; old != steps.end(); ++old) climb(merged, *old);
  steps = std::move(merged);
}

Windows uncovered(std::span<const Interval> steps, std::span<const Interval> ceiling,
                  Interval starts, Band band) {
  Windows windows;
  const std::int64_t shortest = band.shortest;
  auto room = std::ranges::upper_bound(ceiling, starts.start, {}, &Interval::end);
  for (; room != ceiling.end() && room->start < starts.end; ++room) {
    // Each start belongs to the last step of the ceiling that begins at or before it.
    const Position next = room + 1 == ceiling.end() ? starts.end : room[1].start;
    const std::int64_t stop = std::min<std::int64_t>({starts.end, next, room->end - shortest + 1});
    const Position from = std::max(starts.start, room->start);
    if (from >= stop) continue;
    for_each_tread(steps, {from, static_cast<Position>(stop)}, [&](Interval tread, Position end) {
      if (end >= room->end) return;
      // Starts up to `turn` all need the letter at `end`, so the last of them speaks for the rest.
      const std::int64_t turn = end + 1 - shortest;
      if (turn >= tread.end) {
        const Interval window{tread.end - 1, end + 1};
        if (!windows.empty() && windows.back().end == window.end) windows.pop_back();
        if (window.size() <= band.longest) windows.push_back(window);
        return;
      }
      const auto first = static_cast<Position>(std::max<std::int64_t>(turn, tread.start));
      if (!windows.empty() && windows.back().end == first + band.shortest) windows.pop_back();
      const std::size_t used = windows.size();
      windows.resize(used + (tread.end - first));
      for (Position p = first; p < tread.end; ++p) {
        windows[used + (p - first)] = {p, p + band.shortest};
      }
    });
  }
  return windows;
}

}  // namespace klcf
