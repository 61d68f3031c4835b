#include "core/exact/search/samples.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace klcf {

SampleGoal::SampleGoal(std::span<const Interval> ceiling, std::span<const Position> samples,
                       std::span<const Position> ends)
    : ceiling_(ceiling),
      samples_(samples),
      ends_(ends.begin(), ends.end()),
      shift_(std::min<unsigned>(std::bit_width((samples.back() - samples.front()) / samples.size()),
                                31)),
      first_in_(slot_of(samples.back()) + 1) {
  for (Position i = 0, filled = 0; i < samples_.size(); ++i) {
    while (filled <= slot_of(samples_[i])) first_in_[filled++] = i;
  }
}

Windows SampleGoal::windows(Band band) const {
  Windows windows;
  windows.reserve(samples_.size());
  auto above = std::ranges::upper_bound(ceiling_, samples_[0], {}, &Interval::start);
  Position reach = 0;
  for (std::size_t i = 0; i < samples_.size(); ++i) {
    const Position start = samples_[i];
    reach = std::max(reach, ends_[i]);
    while (above != ceiling_.end() && above->start <= start) ++above;
    const std::size_t length = std::max(reach - start + 1, band.shortest);
    if (length > band.longest || above == ceiling_.begin() || start + length > above[-1].end) {
      continue;
    }
    const auto end = static_cast<Position>(start + length);
    if (!windows.empty() && windows.back().end == end) windows.pop_back();
    windows.push_back({start, end});
  }
  return windows;
}

Windows SampleGoal::surroundings(Position reach, Position size) const {
  Windows regions;
  for (const Position sample : samples_) {
    const Position end = std::min(sample + reach, size);
    if (!regions.empty() && sample <= regions.back().end) {
      regions.back().end = end;
    } else {
      regions.push_back({sample, end});
    }
  }
  return regions;
}

void SampleGoal::absorb(std::span<Hit> hits) {
  for (const Hit& hit : hits) {
    if (hit.start > samples_.back()) continue;
    std::size_t i = first_in_[slot_of(hit.start)];
    while (samples_[i] < hit.start) ++i;
    ends_[i] = std::max(ends_[i], hit.end);
  }
}

LargeVector<Position> SampleGoal::ends() && {
  std::inclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), std::ranges::max);
  return std::move(ends_);
}

}  // namespace klcf
