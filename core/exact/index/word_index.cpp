#include "core/exact/index/word_index.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>
#include <utility>

#include "core/exact/search/chance.hpp"

namespace klcf {

WordShape::WordShape(const Target& target, IndexLayout wanted)
    : layout(wanted),
      size(static_cast<Position>(
          divide_up(divide_up(target.text().size(), layout.stride), layout.slices))),
      bits(target.text().alphabet() == Alphabet::dna ? 2 : 4),
      // Two to eight entries a bucket for DNA: longer words would save little but memory traffic.
      length(std::clamp<Position>((std::bit_width(size | 2U) - (bits == 2 ? 2 : 1)) / bits, 1,
                                  28 / bits)),
      gap(length - std::min(length - 1, 8 / bits)),
      word_agreement(agreement(target.composition(), static_cast<Code>((1U << bits) - 1))),
      flank_agreement(agreement(target.composition(), 3)) {}

std::size_t WordIndex::bytes_for(const WordShape& shape) {
  return shape.size * (sizeof(Position) + 2 * sizeof(Flank)) +
         shape.word_count() * sizeof(Position) / 3 * 4 +
         TwoBitText::bytes_for(std::size_t{shape.size} * shape.layout.stride * shape.layout.slices);
}

struct WordIndex::Entry {
  Word word;
  Position position;
  Flank left;
  Flank right;
};

// A counting sort in two passes, so that neither writes to more places than the cache holds: first
// into partitions by the leading letters, then each partition by the rest.
WordIndex::WordIndex(const Text& target, const WordShape& shape, const ForEach& for_each,
                     Position slice)
    : shape_(shape), letters_(target, for_each), starts_(shape.length + 1) {
  const Position stride = shape.layout.stride;
  const Interval all = Interval{0, static_cast<Position>(divide_up(target.size(), stride))}.part(
      slice, shape.layout.slices);
  positions_.resize(all.size());
  populate(positions_, for_each);
  starts_.back().resize(shape.word_count() + 1);
  populate(starts_.back(), for_each);
  for (auto& plane : planes_) {
    plane.resize(std::size_t{all.size()} + slack);
    populate(plane, for_each);
    std::fill(plane.end() - slack, plane.end(), 0);
  }
  // At most 256, since each partition reads the text again, and more would miss the TLB every time.
  constexpr std::size_t partition_size = std::size_t{1} << 16;
  const Position leading = std::clamp<Position>(
      (std::bit_width(all.size() / partition_size) + shape.bits - 1) / shape.bits, 1,
      std::min(shape.length, 8 / shape.bits));
  const std::size_t partitions = std::size_t{1} << shape.bits * leading;
  const std::size_t runs = divide_up(std::size_t{all.size()} + 1, std::size_t{1} << 18);
  std::vector<std::vector<Position>> cursors(runs, std::vector<Position>(partitions));
  const auto for_each_entry = [&](auto visit) {
    for_each(runs, [&, shape, leading, stride, codes = target.data()](std::size_t r) {
      const auto [first, end] = all.part(r, runs);
      Position* const mine = cursors[r].data();
      for (Position i = first; i < end; ++i) {
        visit(i * stride, mine[shape.word_at(codes + i * stride, leading)]);
      }
    });
  };
  for_each_entry([](Position, Position& count) { ++count; });
  std::vector<Position> bounds(partitions + 1);
  for (std::size_t p = 0; p < partitions; ++p) {
    bounds[p + 1] = bounds[p];
    for (auto& cursor : cursors) bounds[p + 1] += std::exchange(cursor[p], bounds[p + 1]);
  }
  for_each_entry(
      [positions = positions_.data()](Position p, Position& cursor) { positions[cursor++] = p; });
  const Interval words{0, static_cast<Word>(shape.word_count())};
  // Partitions pass their buffers on, since the kernel would have to clear each fresh one.
  std::mutex mutex;
  std::vector<LargeVector<Entry>> buffers;
  for_each(partitions, [&](std::size_t p) {
    std::unique_lock lock(mutex);
    if (buffers.empty()) buffers.emplace_back();
    LargeVector<Entry> buffer = std::move(buffers.back());
    buffers.pop_back();
    lock.unlock();
    sort_partition(target, {bounds[p], bounds[p + 1]}, words.part(p, partitions), buffer);
    lock.lock();
    buffers.push_back(std::move(buffer));
  });
  starts_.back().back() = all.size();
  for (Position letters = shape.length - 1; letters > 0; --letters) {
    LargeVector<Position>& starts = starts_[letters];
    starts.resize((std::size_t{1} << shape.bits * letters) + 1);
    populate(starts, for_each);
    for_each_slice(static_cast<Word>(starts.size()), 1 << 16, for_each, [&](Interval part) {
      for (std::size_t word = part.start; word < part.end; ++word) {
        starts[word] = starts_[letters + 1][word << shape.bits];
      }
    });
  }
}

void WordIndex::sort_partition(const Text& target, Interval entries, Interval words,
                               LargeVector<Entry>& unsorted) {
  constexpr Position ahead = 24;
  unsorted.clear();
  unsorted.resize(entries.size());
  std::vector<Position> cursors(words.size());
  for (Position i = entries.start; i < entries.end; ++i) {
    constexpr Position to_place = TwoBitText::first_place - flank_size;
    const Position coming = positions_[std::min(i + ahead, entries.end - 1)];
    letters_.prefetch(coming + to_place);
    if (shape_.bits != 2) __builtin_prefetch(target.data() + coming);
    const Position p = positions_[i];
    const Planes around = letters_.at(p + to_place);
    const Word word = shape_.word_at(target.data() + p, around.flank(flank_size)) - words.start;
    unsorted[i - entries.start] = {word, p, around.flank(0), around.flank(flank_size + shape_.gap)};
  }
  // In the loop above, each count would wait on its letters, and hold up the loads that follow.
  for (const Entry& entry : unsorted) ++cursors[entry.word];
  Position* starts = &starts_.back()[words.start];
  std::exclusive_scan(cursors.begin(), cursors.end(), starts, entries.start);
  std::copy_n(starts, words.size(), cursors.begin());
  // One scattered store for each entry, and then five in order.
  for (Position i = 0; i < entries.size(); ++i) positions_[cursors[unsorted[i].word]++] = i;
  for (Position at = entries.start; at < entries.end; ++at) {
    const Entry entry = unsorted[positions_[at]];
    positions_[at] = entry.position;
    planes_[left_low][at] = entry.left.low;
    planes_[left_high][at] = entry.left.high;
    planes_[right_low][at] = entry.right.low;
    planes_[right_high][at] = entry.right.high;
  }
}

}  // namespace klcf
