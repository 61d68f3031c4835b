#include "core/exact/search/staircase.hpp"

#include <algorithm>
#include <cstring>
#include <deque>
#include <utility>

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

/// Moves to the front the hits that are not inside another, by increasing start.
std::span<Hit> frontier_of(std::span<Hit> hits) {
  const auto before = [](const Hit& a, const Hit& b) {
    return (std::uint64_t{a.start} << 32U | ~a.end) < (std::uint64_t{b.start} << 32U | ~b.end);
  };
  if (!std::ranges::is_sorted(hits, before)) std::ranges::sort(hits, before);
  std::size_t kept = 0;
  for (const Hit& hit : hits) {
    if (kept == 0 || hit.end > hits[kept - 1].end) hits[kept++] = hit;
  }
  return hits.first(kept);
}

}  // namespace

Staircase ceiling_of(const Text& query, Position k) {
  Staircase steps;
  for (std::size_t i = 0; i < query.record_count(); ++i) {
    add_ceiling(query, query.record(i), k, steps);
  }
  return steps;
}

void add_steps(Staircase& steps, std::span<Hit> hits) {
  if (hits.empty()) return;
  hits = frontier_of(hits);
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

Staircase joined(std::span<const Staircase> parts, const ForEach& for_each) {
  std::vector<std::pair<std::span<const Interval>, std::size_t>> rising;  // With where each goes.
  std::size_t count = 0;
  Position reach = 0;
  for (const Staircase& part : parts) {
    const std::span above(std::ranges::upper_bound(part, reach, {}, &Interval::end), part.end());
    rising.emplace_back(above, std::exchange(count, count + above.size()));
    if (!above.empty()) reach = above.back().end;
  }
  Staircase steps(count);
  for_each(rising.size(), [&](std::size_t i) {
    std::ranges::copy(rising[i].first, steps.data() + rising[i].second);
  });
  return steps;
}

Windows uncovered(std::span<const Interval> steps, std::span<const Interval> ceiling,
                  std::span<const Interval> starts, Band band) {
  Windows windows;
  const std::int64_t shortest = band.shortest;
  for_each_room(ceiling, starts, band.shortest, [&](Interval room, Position limit) {
    for_each_tread(steps, room, [&](Interval tread, Position end) {
      if (end >= limit) return;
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
  });
  return windows;
}

}  // namespace klcf
