#include "core/base/sequence/tandem_repeats.hpp"

#include <algorithm>
#include <cstring>

namespace klcf {
namespace {

// A repeat shorter than twice this may be missed, which costs only a short walk.
constexpr std::size_t stride = 2048;

/// The shortest period of the `stride` letters from `codes`, or 0 if it is above max_period.
Position period_at(const Code* codes) {
  for (Position period = 1; period <= TandemRepeats::max_period; ++period) {
    if (std::memcmp(codes, codes + period, 8) == 0 &&
        std::memcmp(codes, codes + period, stride - period) == 0) {
      return period;
    }
  }
  return 0;
}

}  // namespace

TandemRepeats::TandemRepeats(std::span<const Code> codes, const ForEach& for_each) {
  std::vector<Position> periods(codes.size() / stride);
  for_each_slice(static_cast<Position>(periods.size()), 256, for_each, [&](Interval blocks) {
    for (std::size_t block = blocks.start; block < blocks.end; ++block) {
      for (std::size_t line = 0; line <= max_period + 64; line += 64) {
        __builtin_prefetch(&codes[std::min((block + 4) * stride + line, codes.size() - 1)]);
      }
      periods[block] = period_at(&codes[block * stride]);
    }
  });
  for (std::size_t block = 0, end = 0; block < periods.size(); ++block) {
    const Position period = periods[block];
    std::size_t start = block * stride;
    if (period == 0 || start < end) continue;
    end = start + stride;
    while (start > 0 && codes[start - 1] == codes[start - 1 + period]) --start;
    while (end < codes.size() && codes[end] == codes[end - period]) ++end;
    repeats_.push_back({{static_cast<Position>(start), static_cast<Position>(end)}, period});
  }
}

const TandemRepeats::Repeat* TandemRepeats::covering(Position start) const {
  const auto repeat = std::ranges::partition_point(
      repeats_, [&](const Repeat& r) { return r.span.end < start + max_period; });
  return repeat != repeats_.end() && repeat->span.start <= start ? &*repeat : nullptr;
}

Interval TandemRepeats::agreement(Position here, const TandemRepeats& other, Position there) const {
  const Repeat* ours = covering(here);
  const Repeat* theirs = other.covering(there);
  if (ours == nullptr || theirs == nullptr || ours->period != theirs->period) return {here, here};
  // Both repeat the same unit in the same phase, so they agree until one of them ends.
  return {here - std::min(here - ours->span.start, there - theirs->span.start),
          here + std::min(ours->span.end - here, theirs->span.end - there)};
}

}  // namespace klcf
