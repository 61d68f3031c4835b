#include "core/index/lookups.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "core/search/probes.hpp"

namespace klcf {
namespace {

/// Calls visit(position, piece index) for each lookup, in the query's order.
template <class Visit>
void for_each_lookup(const Text& query, std::span<const Interval> probes, const SeedPlans& plans,
                     Visit visit) {
  constexpr std::size_t ahead = 16;  // Sparse probes miss the cache.
  const Piece* pieces = plans.pieces().data();
  for (std::size_t p = 0; p < probes.size(); ++p) {
    const Interval coming = probes[std::min(p + ahead, probes.size() - 1)];
    __builtin_prefetch(query.data() + coming.start - flank_size);
    __builtin_prefetch(query.data() + coming.end + flank_size);
    const Plan& plan = plans.plan(probes[p].size());
    for (std::uint32_t i = plan.pieces.start; i < plan.pieces.end; ++i) {
      visit(probes[p].end - plan.window + pieces[i].offset, i);
    }
  }
}

/// Numbers the bins of a counting sort: by the word's length and radius, then by its first letters.
class Bins {
 public:
  Bins(const Text& query, const SeedPlans& plans, const WordShape& shape, std::size_t lookups)
      : codes_(query.data()), shape_(shape) {
    const auto key_bits = std::min<unsigned>(std::bit_width(lookups) - 1, 18);
    std::array<std::array<Position, SeedPlans::max_radius + 1>, flank_size> firsts{};
    for (const Piece& piece : plans.pieces()) {
      if (piece.radius == 0 && piece.letters == shape.length) {
        ranges_.push_back({0, 0});
        continue;
      }
      const Position letters = std::min<Position>(piece.letters, key_bits / shape.bits);
      Position& first = firsts[piece.letters][piece.radius];
      if (first == 0) first = std::exchange(count_, count_ + (1U << shape.bits * letters));
      ranges_.push_back({first, letters});
    }
  }

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] Position of(Position position, std::uint32_t piece) const {
    const auto [first, letters] = ranges_[piece];
    return letters == 0 ? first : first + shape_.word_at(codes_ + position, letters);
  }

 private:
  struct Range {
    Position first;
    Position letters;
  };

  const Code* codes_;
  const WordShape& shape_;
  std::vector<Range> ranges_;  // By piece.
  Position count_ = 1;         // Bin 0 takes the lookups that stay in order.
};

}  // namespace

void avoid_repeats(Windows& windows, const Text& query, const WordIndex& index,
                   Position probe_length) {
  const WordShape& shape = index.shape();
  constexpr Position crowd = 256;
  const auto is_common = [&](Position end) {
    return std::ranges::any_of(std::array{end - shape.length, end - probe_length}, [&](Position p) {
      return index.bucket(shape.word_at(query.data() + p, shape.length), shape.length).size() >
             crowd;
    });
  };
  bool changed = false;
  for (Interval& window : windows) {
    constexpr int most_tries = 16;
    const Position step = std::max(probe_length / 2, window.size() / most_tries);
    if (window.size() < probe_length + step || !is_common(window.end)) continue;
    Position end = window.end - step;
    while (is_common(end) && end - window.start >= probe_length + step) end -= step;
    if (is_common(end)) continue;
    window.end = end;
    changed = true;
  }
  if (changed) keep_innermost(windows);
}

LargeVector<Lookup> lookups_for(const Text& query, std::span<const Interval> probes,
                                const SeedPlans& plans, const WordShape& shape) {
  std::size_t count = 0;
  for (const Interval probe : probes) count += plans.plan(probe.size()).pieces.size();
  LargeVector<Lookup> lookups(count);

  const auto make = [&](Position position, std::uint32_t piece) {
    const Code* codes = query.data() + position;
    return Lookup{position, piece, shape.word_at(codes, plans.pieces()[piece].letters),
                  flank_at(codes - flank_size), flank_at(codes + shape.gap)};
  };

  constexpr std::size_t sorted_from = 2048;
  if (count < sorted_from) {
    for_each_lookup(query, probes, plans,
                    [&, at = lookups.data()](auto... lookup) mutable { *at++ = make(lookup...); });
    return lookups;
  }
  const Bins bins(query, plans, shape, count);
  constexpr std::size_t ahead = 16;
  LargeVector<Position> bin_of(count + 2 * ahead);
  std::fill_n(&bin_of[count], 2 * ahead, 0);
  for_each_lookup(query, probes, plans, [&, bin = bin_of.data()](auto... lookup) mutable {
    *bin++ = bins.of(lookup...);
  });
  LargeVector<Position> cursors(bins.count(), 0);
  for (const Position bin : std::span(bin_of).first(count)) ++cursors[bin];
  std::exclusive_scan(cursors.begin(), cursors.end(), cursors.begin(), Position{0});
  for_each_lookup(query, probes, plans, [&, bin = bin_of.data()](auto... lookup) mutable {
    __builtin_prefetch(&cursors[bin[2 * ahead]]);
    __builtin_prefetch(lookups.data() + std::min<std::size_t>(cursors[bin[ahead]] + 1, count), 1);
    lookups[cursors[*bin++]++] = make(lookup...);
  });
  return lookups;
}

}  // namespace klcf
