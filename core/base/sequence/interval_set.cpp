#include "core/base/sequence/interval_set.hpp"

#include <algorithm>

#include "core/base/system/bisect.hpp"

namespace klcf {
namespace {

using Chunk = std::vector<Interval>;

constexpr std::size_t chunk_size = 128;

constexpr auto end_of = [](const Chunk& chunk) { return chunk.back().end; };

}  // namespace

Interval IntervalSet::first_lacking(Interval wanted) const {
  for (auto chunk = first_above(chunks_, wanted.start, end_of); chunk != chunks_.end(); ++chunk) {
    for (auto held = first_above(*chunk, wanted.start, &Interval::end); held != chunk->end();
         ++held) {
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
  const Position before =
      std::max<Position>(added.start, 1) - 1;  // One that ends later may touch it.
  const auto chunk = std::min(first_above(chunks_, before, end_of), chunks_.end() - 1);
  // Removes the intervals that it touches, and takes their letters.
  const auto absorb = [&](Chunk& some) {
    const auto first = first_above(some, before, &Interval::end);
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
