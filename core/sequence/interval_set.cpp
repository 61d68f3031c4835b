#include "core/sequence/interval_set.hpp"

#include <algorithm>

namespace klcf {
namespace {

using Chunk = std::vector<Interval>;

constexpr std::size_t chunk_size = 128;

Position end_of(const Chunk& chunk) { return chunk.back().end; }

}  // namespace

Interval IntervalSet::first_lacking(Interval wanted) const {
  for (auto chunk = std::ranges::upper_bound(chunks_, wanted.start, {}, end_of);
       chunk != chunks_.end(); ++chunk) {
    for (auto held = std::ranges::upper_bound(*chunk, wanted.start, {}, &Interval::end);
         held != chunk->end(); ++held) {
      if (held->start > wanted.start) return {wanted.start, std::min(held->start, wanted.end)};
      if (held->end >= wanted.end) return {wanted.end, wanted.end};
      wanted.start = held->end;
    }
  }
  return wanted;
}

void IntervalSet::add(Interval added) {
  if (added.size() == 0) return;
  if (chunks_.empty()) return chunks_.push_back({added});
  const auto chunk =
      std::ranges::lower_bound(chunks_.begin(), chunks_.end() - 1, added.start, {}, end_of);
  // Removes the intervals that it touches, and takes their letters.
  const auto absorb = [&](Chunk& some) {
    const auto first = std::ranges::lower_bound(some, added.start, {}, &Interval::end);
    auto last = first;
    for (; last != some.end() && last->start <= added.end; ++last) {
      added = {std::min(added.start, last->start), std::max(added.end, last->end)};
    }
    return some.erase(first, last);
  };
  const auto place = absorb(*chunk);
  auto next = chunk + 1;
  for (; next != chunks_.end() && next->front().start <= added.end; ++next) {
    absorb(*next);
    if (!next->empty()) break;
  }
  chunk->insert(place, added);
  next = chunks_.erase(chunk + 1, next);
  if (chunk->size() < chunk_size) return;
  Chunk back(chunk->begin() + chunk_size / 2, chunk->end());
  chunk->resize(chunk_size / 2);
  chunks_.insert(next, std::move(back));
}

}  // namespace klcf
