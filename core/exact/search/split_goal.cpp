#include "core/exact/search/split_goal.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <utility>

namespace klcf {

SplitGoal::SplitGoal(std::vector<Goal*> parts, std::vector<Position> firsts, Key key)
    : parts_(std::move(parts)), firsts_(std::move(firsts)), key_(key) {
  if (size() == 1) return;
  const std::size_t span = firsts_.back() - firsts_.front();
  shift_ = std::bit_width(span / size() / 64);
  for (std::size_t offset = 0, part = 0; offset <= span; offset += std::size_t{1} << shift_) {
    while (part + 1 < size() && firsts_[part + 1] <= firsts_.front() + offset) ++part;
    coarse_.push_back(static_cast<std::uint32_t>(part));
  }
  firsts_.push_back(std::numeric_limits<Position>::max());
}

inline std::size_t SplitGoal::part_of(const Hit& hit) const {
  const Position key = std::max(key_ == Key::first_letter ? hit.start : hit.end - 1, firsts_[0]);
  std::size_t part =
      coarse_[std::min<std::size_t>((key - firsts_[0]) >> shift_, coarse_.size() - 1)];
  while (firsts_[part + 1] <= key) ++part;
  return part;
}

void SplitGoal::take(std::span<Hit> hits) {
  if (size() == 1) return parts_.front()->take(hits);
  // A counting sort, which leaves a free place before each part's hits.
  std::vector<std::size_t> cursors(size(), 1);
  for (const Hit& hit : hits) ++cursors[part_of(hit)];
  std::exclusive_scan(cursors.begin(), cursors.end(), cursors.begin(), std::size_t{1});
  Hits sorted(hits.size() + size());
  for (const Hit& hit : hits) sorted[cursors[part_of(hit)]++] = hit;

  // Of the matches that start before a part, its bound needs only the one that reaches furthest.
  Hit furthest{0, 0, 0};
  for (std::size_t part = 0; part < size(); ++part) {
    std::size_t first = part == 0 ? 1 : cursors[part - 1] + 1;
    if (keep() == Keep::frontier && furthest.end > firsts_[part]) sorted[--first] = furthest;
    const std::span mine = std::span(sorted).subspan(first, cursors[part] - first);
    for (const Hit& hit : mine) {
      if (hit.end > firsts_[part + 1] && hit.end > furthest.end) furthest = hit;
    }
    if (!mine.empty()) parts_[part]->take(mine);
  }
}

}  // namespace klcf
