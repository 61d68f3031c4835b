// Makes core/pass/seed_families.inc, the lossless families of spaced seeds that the join uses.
// usage: klcf-seed-families > core/pass/seed_families.inc
//
// It is a set cover: each way to place k mismatches in a window must leave one placement of one
// seed intact. The search drops a few seeds of the best family so far, covers greedily what they
// leave open, and trims the placements that nothing needs.

#include <algorithm>
#include <bit>
#include <cstdio>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "core/pass/seed_family.hpp"

namespace klcf {
namespace {

using Patterns = std::vector<std::uint32_t>;

class FamilySearch {
 public:
  FamilySearch(Position k, Position length, Position weight)
      : length_(length), weight_(weight), all_(mismatch_patterns(length, k)) {
    std::shuffle(all_.begin(), all_.end(), random_);
  }

  std::vector<SpacedSeed> run(int attempts) {
    std::vector<SpacedSeed> best;
    for (int attempt = 0; attempt < attempts; ++attempt) {
      std::vector<SpacedSeed> family = best;
      std::shuffle(family.begin(), family.end(), random_);
      const std::size_t dropped = attempt % 16 == 15 ? family.size() : 1 + below(3);
      family.resize(family.size() - std::min(dropped, family.size()));
      complete(family);
      trim(family);
      if (best.empty() || cost_of(family) <= cost_of(best)) best = family;
    }
    // The join drops a lead that an earlier seed has, which is cheapest if the busiest come first.
    std::ranges::stable_sort(best, std::greater(), &SpacedSeed::placements);
    return best;
  }

 private:
  /// Sorting both genomes by a seed takes about as long as this many of its placements.
  static constexpr std::size_t placements_per_sort = 8;

  static std::size_t cost_of(const std::vector<SpacedSeed>& family) {
    std::size_t cost = 0;
    for (const SpacedSeed& seed : family) cost += placements_per_sort + seed.placements();
    return cost;
  }

  Position below(Position limit) { return random_() % limit; }

  SpacedSeed random_seed() {
    const Position span = weight_ + below(length_ - weight_ + 1);
    std::uint32_t shape = 1U | 1U << (span - 1);
    while (std::popcount(shape) < static_cast<int>(weight_)) shape |= 1U << below(span);
    const Position room = length_ - span + 1;
    const Position placements = std::min(room, SpacedSeed::most_placements(length_));
    const Position first = below(room - placements + 1);
    return {shape, first, first + placements - 1};
  }

  /// For each pattern, bit a says that the shape is intact at offset a.
  void find_intact(std::uint32_t shape, std::span<const std::uint32_t> patterns) {
    intact_.assign(patterns.size(), ~0U);
    for (; shape != 0; shape &= shape - 1) {
      const int column = std::countr_zero(shape);
      for (std::size_t p = 0; p < patterns.size(); ++p) intact_[p] &= ~(patterns[p] >> column);
    }
  }

  void remove_covered(const SpacedSeed& seed, Patterns& open) {
    find_intact(seed.shape, open);
    std::size_t kept = 0;
    for (std::size_t p = 0; p < open.size(); ++p) {
      open[kept] = open[p];
      kept += (intact_[p] & seed.offsets()) == 0 ? 1 : 0;
    }
    open.resize(kept);
  }

  void complete(std::vector<SpacedSeed>& family) {
    Patterns open = all_;
    for (const SpacedSeed& seed : family) remove_covered(seed, open);
    while (!open.empty()) {
      const auto sample = std::span(open).first(std::min<std::size_t>(open.size(), 512));
      std::pair<std::ptrdiff_t, SpacedSeed> best{0, {}};
      for (int tries = 0; tries < 2000 || best.first == 0; ++tries) {
        const SpacedSeed seed = random_seed();
        find_intact(seed.shape, sample);
        const auto gain = std::ranges::count_if(
            intact_, [offsets = seed.offsets()](auto intact) { return (intact & offsets) != 0; });
        if (gain > best.first) best = {gain, seed};
      }
      remove_covered(family.emplace_back(best.second), open);
    }
  }

  void trim(std::vector<SpacedSeed>& family) {
    for (std::size_t s = family.size(); s-- > 0;) {
      Patterns open = all_;
      for (const SpacedSeed& other : family) {
        if (&other != &family[s]) remove_covered(other, open);
      }
      if (open.empty()) {
        family.erase(family.begin() + static_cast<std::ptrdiff_t>(s));
        continue;
      }
      SpacedSeed& seed = family[s];
      find_intact(seed.shape, open);
      const auto suffices = [&](Position first, Position last) {
        const std::uint32_t offsets = SpacedSeed{seed.shape, first, last}.offsets();
        return std::ranges::all_of(intact_, [&](auto intact) { return (intact & offsets) != 0; });
      };
      while (seed.first < seed.last && suffices(seed.first + 1, seed.last)) ++seed.first;
      while (seed.first < seed.last && suffices(seed.first, seed.last - 1)) --seed.last;
    }
  }

  Position length_;
  Position weight_;
  std::mt19937 random_{1};
  Patterns all_;
  Patterns intact_;
};

void print_family(Position k, Position length, Position weight) {
  std::string line;
  for (const SpacedSeed& seed : FamilySearch(k, length, weight).run(k < 7 ? 160 : 32)) {
    line += line.empty() ? "" : " ";
    for (std::uint32_t rest = seed.shape; rest != 0; rest >>= 1U) line += rest % 2 == 1 ? '#' : '-';
    line += ' ' + std::to_string(seed.first) + ' ' + std::to_string(seed.last);
  }
  std::printf("{%u, %u, \"%s\"},\n", k, length, line.c_str());
  std::fflush(stdout);
}

}  // namespace
}  // namespace klcf

int main() {
  using klcf::Position;
  std::puts("// Made by bench/seed_families.cpp. A row is k, the window's length and its seeds.");
  std::puts("// A seed is a shape, and the first and last offset in the window at which it lies.");
  // For each k, the window that a target of about 20,000 letters wants. A target four times as
  // large wants a letter more, and seeds with a letter more to keep their buckets as full.
  constexpr std::array<Position, 7> shortest{9, 11, 13, 15, 17, 19, 21};
  for (Position k = 1; k <= shortest.size(); ++k) {
    for (Position step = 0; step < (k < 7 ? 9 : 6); ++step) {
      const Position usual = 2 + step * (k < 4 ? 8 : 7) / 8;
      for (Position weight = std::max(usual, 3U); weight <= std::min(usual + 2, 10U); ++weight) {
        klcf::print_family(k, shortest.at(k - 1) + step, weight);
      }
    }
  }
}
