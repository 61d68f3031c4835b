#include "core/index/lookups.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace klcf {
namespace {

template <class Visit>
void for_each_lookup(std::span<const Interval> probes, const SeedPlans& plans, Visit visit) {
  const Piece* pieces = plans.pieces().data();
  for (const Interval probe : probes) {
    const Plan& plan = plans.plan(probe.size());
    for (std::uint32_t i = plan.pieces.start; i < plan.pieces.end; ++i) {
      visit(Lookup{probe.end - plan.window + pieces[i].offset, i});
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
  [[nodiscard]] Position of(Lookup lookup) const {
    const auto [first, letters] = ranges_[lookup.piece];
    return letters == 0 ? first : first + shape_.word_at(codes_ + lookup.position, letters);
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

LargeVector<Lookup> lookups_for(const Text& query, std::span<const Interval> probes,
                                const SeedPlans& plans, const WordShape& shape) {
  std::size_t count = 0;
  for (const Interval probe : probes) count += plans.plan(probe.size()).pieces.size();
  LargeVector<Lookup> lookups(count);

  constexpr std::size_t sorted_from = 2048;
  if (count < sorted_from) {
    for_each_lookup(probes, plans,
                    [at = lookups.data()](Lookup lookup) mutable { *at++ = lookup; });
    return lookups;
  }
  const Bins bins(query, plans, shape, count);
  constexpr std::size_t ahead = 16;
  LargeVector<Position> bin_of(count + 2 * ahead);
  std::fill_n(&bin_of[count], 2 * ahead, 0);
  for_each_lookup(probes, plans,
                  [&, bin = bin_of.data()](Lookup lookup) mutable { *bin++ = bins.of(lookup); });
  LargeVector<Position> cursors(bins.count(), 0);
  for (const Position bin : std::span(bin_of).first(count)) ++cursors[bin];
  std::exclusive_scan(cursors.begin(), cursors.end(), cursors.begin(), Position{0});
  for_each_lookup(probes, plans, [&, bin = bin_of.data()](Lookup lookup) mutable {
    __builtin_prefetch(&cursors[bin[2 * ahead]]);
    __builtin_prefetch(lookups.data() + cursors[bin[ahead]], 1);
    lookups[cursors[*bin++]++] = lookup;
  });
  return lookups;
}

}  // namespace klcf
