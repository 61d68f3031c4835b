#include "core/exact/search/longest.hpp"

#include <algorithm>
#include <tuple>

namespace klcf {
namespace {

auto rank_of(const Match& match) {
  return std::tuple(~match.length, match.first.record, match.first.start, match.second.strand,
                    match.second.record, match.second.start);
}

Location first_room_for(Position length, const Text& text) {
  std::uint32_t record = 0;
  while (text.record(record).size() < length) ++record;
  return {.record = record};
}

}  // namespace

Match better(const Match& a, const Match& b) { return rank_of(b) < rank_of(a) ? b : a; }

Match best_free_match(const Text& first, const Text& second, std::size_t k) {
  const auto length = static_cast<Position>(
      std::min<std::size_t>({k, first.longest_record(), second.longest_record()}));
  if (length == 0) return {};
  return {length, 0, first_room_for(length, first), first_room_for(length, second)};
}

Match with_mismatches(Match match, const Text& first, const Text& second) {
  if (match.length == 0) return match;
  const Code* a = first.data() + first.record(match.first.record).start + match.first.start;
  const Code* b = second.data() + second.record(match.second.record).start + match.second.start;
  const bool reverse = match.second.strand == Strand::reverse;
  match.mismatches = 0;
  for (Position i = 0; i < match.length; ++i) {
    const Code other = reverse ? complement(b[match.length - 1 - i]) : b[i];
    match.mismatches += a[i] != other || is_wildcard(other, first.alphabet()) ? 1 : 0;
  }
  return match;
}

Windows LongestGoal::windows(Band band) const {
  // As long as the best, not longer: a tie may win by its position.
  band.shortest = std::max(band.shortest, search_.length.get());
  if (band.shortest > band.longest) return {};
  if (band.shortest <= search_.ample) return uncovered({}, search_.ceiling, starts_, band);
  // A match that starts up to `spare` letters before one of these windows contains it.
  const auto spare = static_cast<Position>((band.shortest - search_.ample) / 8);
  Windows windows;
  for_each_room(search_.ceiling, {&starts_, 1}, band.shortest, [&](Interval room, Position) {
    for (Position first = room.start; first < room.end; first = windows.back().start + 1) {
      windows.push_back({std::min(first + spare, room.end - 1), first + band.shortest});
    }
  });
  return windows;
}

Match LongestGoal::as_match(const Hit& hit) const {
  const std::size_t record = search_.query.record_index(hit.start);
  Match match{
      .length = hit.size(),
      .first = {static_cast<std::uint32_t>(record), hit.start - search_.query.record(record).start},
      .second = search_.target.locate(hit.target, hit.size())};
  if (search_.swapped) {
    std::swap(match.first, match.second);
    std::swap(match.first.strand, match.second.strand);
  }
  return match;
}

void LongestGoal::absorb(std::span<Hit> hits) {
  for (const Hit& hit : hits) {
    if (hit.size() >= best_.length) best_ = better(best_, as_match(hit));
  }
  search_.length.raise(best_.length);
}

}  // namespace klcf
