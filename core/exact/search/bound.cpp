#include "core/exact/search/bound.hpp"

#include <algorithm>
#include <utility>

namespace klcf {
namespace {

constexpr Position bound_block = 64;

/// Of a block of ends. It does not stop early, so that it becomes vector code.
bool any_beyond(const Position* ends, Position reach) {
  unsigned any = 0;
  for (Position i = 0; i < bound_block; ++i) any |= ends[i] > reach ? ~0U : 0U;
  return any != 0;
}

}  // namespace

void Bound::raise(std::span<Hit> hits) {
  // Sorting a hit costs about as much as passing over this many slots in every round.
  constexpr std::size_t slots_per_hit = 24;
  hits_seen_ += hits.size();
  if (ends_.empty() && hits_seen_ > starts_.size() / slots_per_hit) {
    ends_.assign(starts_.size(), 0);
    for (const Interval step : std::exchange(steps_, {})) place(step);
  }
  if (ends_.empty()) {
    add_steps(steps_, hits);
    return;
  }
  constexpr std::size_t ahead = 32;
  for (std::size_t i = 0; i < hits.size(); ++i) {
    const Position coming = hits[std::min(i + ahead, hits.size() - 1)].start;
    __builtin_prefetch(&ends_[std::min(coming - starts_.start, starts_.size() - 1)], 1);
    place({hits[i].start, hits[i].end});
  }
}

[[gnu::flatten]] Windows Bound::windows(Band band) const {
  if (ends_.empty()) return uncovered(steps_, ceiling_, open_, band);
  Windows windows(std::size_t{starts_.size()} + 1);
  Interval* out = windows.data();
  const Position* slots = ends_.data();
  Position reach = before_.end;
  Position j = starts_.start;
  // A start is left out if the next one needs the same end, since that window lies inside its own.
  // Which is which is random, so the loop does not branch.
  Position end = 0;
  unsigned wanted = 0;
  for_each_room(ceiling_, open_, band.shortest, [&](Interval starts, Position limit) {
    for (; j < starts.start; ++j) reach = std::max(reach, *slots++);
    while (j < starts.end) {
      const Position count = std::min(bound_block, starts.end - j);
      const Position last = j + count - 1;
      // Deep inside a long match, all the starts of a block need the same end.
      if (count == bound_block && reach > last && reach - last >= band.shortest &&
          !any_beyond(slots, reach)) {
        slots += bound_block - 1;
        j = last;
      }
      for (; j <= last; ++j) {
        reach = std::max(reach, *slots++);
        const Position next_end = std::max(reach + 1, j + band.shortest);
        out += wanted & static_cast<unsigned>(next_end != end);
        end = next_end;
        *out = {j, end};
        wanted =
            static_cast<unsigned>(end <= limit) & static_cast<unsigned>(end - j <= band.longest);
      }
    }
  });
  windows.resize(out + wanted - windows.data());
  return windows;
}

Staircase Bound::steps() && {
  if (ends_.empty()) return std::move(steps_);
  Staircase steps(ends_.size() + 2);
  steps[0] = before_;
  std::size_t count = before_.end > 0 ? 1 : 0;
  Position reach = before_.end;
  for (Position i = 0; i < ends_.size(); ++i) {
    steps[count] = {starts_.start + i, ends_[i]};
    count += ends_[i] > reach ? 1 : 0;
    reach = std::max(reach, ends_[i]);
  }
  steps.resize(count);
  return steps;
}

}  // namespace klcf
