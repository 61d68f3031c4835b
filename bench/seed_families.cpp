// Makes core/exact/pass/seed_families.inc, the lossless families of spaced seeds that the join
// uses. usage: klcf-seed-families [ROUNDS [FIRST_K LAST_K]] > new.inc
//
// It is a set cover: each way to place k mismatches in a window must leave one placement of one
// seed intact. The proof gives windows that a family misses, and the search adds the seed that has
// most of them. Each round drops two seeds and completes the family again. A family of the present
// table stays unless the search beats it, so another run can only improve the table.
//
// A family for single windows keeps each placement within one of a few parts of the window. Some
// part has no more than its share of the mismatches, and short parts are covered with less waste.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdio>
#include <optional>
#include <random>
#include <string>

#include <fmt/core.h>

#include "core/exact/index/words.hpp"
#include "core/exact/pass/seed_proof.hpp"
#include "core/exact/search/chance.hpp"

namespace klcf {
namespace {

using Seeds = std::vector<SpacedSeed>;

/// No run would pay for more.
constexpr std::size_t most_seeds = 64;

/// What a row of the table is for.
struct Wanted {
  [[nodiscard]] bool is_for_pass() const { return parts == 1; }

  /// In placements. Sorting by a seed takes about as long as several of those.
  [[nodiscard]] std::size_t cost_of(const Seeds& seeds) const {
    std::size_t cost = 0;
    for (const SpacedSeed& seed : seeds) cost += (is_for_pass() ? 16 : 8) + seed.placements();
    return cost;
  }

  /// Where a part begins. The parts share k + 1 mismatches evenly, and so the other columns.
  [[nodiscard]] Position border(Position part) const {
    return divide_up((k + 1) * part, parts) + divide_up((length - k - 1) * part, parts);
  }

  Position k;
  Position length;
  Position weight;
  Position windows;  ///< The most of one seed.
  Position parts = 1;
};

class FamilySearch {
 public:
  explicit FamilySearch(Wanted wanted)
      : wanted_(wanted),
        longest_(
            std::min({wanted.length / wanted.parts, wanted.weight + (wanted.is_for_pass() ? 12 : 7),
                      Position{wanted.length > 38 ? 20U : 18U}})) {}

  std::optional<Seeds> run(int rounds) {
    Seeds best;
    if (!is_hopeful() ||
        !complete(best, most_seeds + most_seeds / (wanted_.is_for_pass() ? 8 : 2))) {
      return std::nullopt;
    }
    for (int round = 0; round < rounds; ++round) {
      Seeds seeds = best;
      for (int drop = 0; drop < 2 && !seeds.empty(); ++drop) {
        seeds.erase(seeds.begin() + below(seeds.size()));
      }
      if (!complete(seeds, best.size())) continue;
      // Trimming is dear, and among many seeds it changes little.
      const auto cost = [&](const Seeds& some) {
        return wanted_.cost_of(seeds.size() > 3 && wanted_.is_for_pass() ? some : trimmed(some));
      };
      if (cost(seeds) <= cost(best) + seeds.size() / 8) best = seeds;
    }
    best = trimmed(best);
    // The join drops a lead that an earlier seed has, which is cheapest if the busiest come first.
    std::ranges::stable_sort(best, std::greater(), &SpacedSeed::placements);
    return best.size() <= most_seeds ? std::optional(best) : std::nullopt;
  }

 private:
  static constexpr std::size_t pool_words = 8;
  /// A bit for each of the windows that the family misses.
  using Pool = std::uint64_t __attribute__((vector_size(8 * pool_words)));

  Position below(std::size_t limit) {
    return static_cast<Position>((random_() >> 32U) * limit >> 32U);
  }

  bool is_lossless(const Seeds& seeds) { return proof_.solve(seeds, wanted_.length) > wanted_.k; }

  /// A family needs several times the placements that would give each window one.
  [[nodiscard]] bool is_hopeful() const {
    double intact = 1;
    for (Position c = 0; c < wanted_.weight; ++c) {
      intact *= static_cast<double>(wanted_.length - wanted_.k - c) / (wanted_.length - c);
    }
    return longest_ >= wanted_.weight &&
           (wanted_.length - wanted_.k - 1) / wanted_.parts + 1 >= wanted_.weight &&
           intact * most_seeds * wanted_.windows > 0.6 * wanted_.k / wanted_.parts;
  }

  SpacedSeed placed(std::uint32_t shape) {
    shape >>= std::countr_zero(shape);
    const Position span = std::bit_width(shape);
    const Position room = wanted_.length - span + 1;
    const Position windows = std::min(room, wanted_.windows);
    std::uint64_t offsets = 0;
    for (Position part = 0; part < wanted_.parts; ++part) {
      offsets |= low_bits(wanted_.border(part + 1) - span + 1) & ~low_bits(wanted_.border(part));
    }
    return {shape, offsets & low_bits(windows) << below(room - windows + 1)};
  }

  /// With random columns, up to the weight.
  SpacedSeed filled(std::uint32_t shape, Position span) {
    while (std::popcount(shape) < static_cast<int>(wanted_.weight)) shape |= 1U << below(span);
    return placed(shape);
  }

  [[nodiscard]] int windows_with(const SpacedSeed& seed) const {
    Pool some{};
    for_each_bit(seed.offsets, [&](Position offset) {
      Pool intact = ~Pool{};
      for_each_bit(seed.shape, [&](Position c) { intact &= matches_[offset + c]; });
      some |= intact;
    });
    int count = 0;
    for (std::size_t w = 0; w < pool_words; ++w) count += std::popcount(some[w]);
    return count;
  }

  bool complete(Seeds& seeds, std::size_t most) {
    while (!is_lossless(seeds)) {
      if (seeds.size() == most) return false;
      matches_ = {};
      for (std::size_t w = 0; w < 64 * pool_words; ++w) {
        const std::uint64_t window =
            proof_.escape(seeds, wanted_.length, wanted_.k, [&](Position n) { return below(n); });
        for (Position c = 0; c < wanted_.length; ++c) {
          matches_[c][w / 64] |= (window >> c & 1U) << w % 64;
        }
      }
      // Shapes at random, and then the neighbours of the best.
      std::pair<int, SpacedSeed> best{0, {}};
      for (int tries = 0; tries < 1500; ++tries) {
        const SpacedSeed seed =
            tries < 1200 || best.first == 0
                ? filled(0, wanted_.weight + below(longest_ - wanted_.weight + 1))
                : filled(best.second.shape & ~(1U << below(longest_)), longest_);
        if (const int gain = windows_with(seed); gain > best.first) best = {gain, seed};
      }
      if (best.first == 0) return false;
      seeds.push_back(best.second);
    }
    return true;
  }

  /// Without the placements that no window needs. In a pass, only the outer ones can go.
  Seeds trimmed(Seeds seeds) {
    for (std::size_t s = seeds.size(); s-- > 0;) {
      std::uint64_t& offsets = seeds[s].offsets;
      const auto drop = [&](Position offset) {
        offsets ^= std::uint64_t{1} << offset;
        if (is_lossless(seeds)) return true;
        offsets ^= std::uint64_t{1} << offset;
        return false;
      };
      if (wanted_.is_for_pass()) {
        while (offsets != 0 && drop(seeds[s].first())) continue;
        while (offsets != 0 && drop(seeds[s].last())) continue;
      } else {
        for_each_bit(offsets, drop);
      }
    }
    std::erase_if(seeds, [](const SpacedSeed& seed) { return seed.offsets == 0; });
    return seeds;
  }

  Wanted wanted_;
  Position longest_;  // Of a shape. The proof's time doubles with each column.
  std::mt19937_64 random_{1};
  SeedProof proof_;
  std::array<Pool, 64> matches_{};  // By column.
};

/// The cheapest of some searches and of the present table's row, if there is any.
std::optional<SeedFamily> best_family(const std::vector<Wanted>& ways, int rounds) {
  const Wanted& any = ways.front();
  std::optional<SeedFamily> best;
  const auto consider = [&](const std::optional<Seeds>& seeds) {
    const bool is_better = seeds && (!best || any.cost_of(*seeds) < any.cost_of(best->seeds));
    if (is_better) best = {any.k, any.length, *seeds};
    return is_better;
  };
  const Wanted* likeliest = &any;
  for (const Wanted& way : ways) {
    if (ways.size() > 1 && consider(FamilySearch(way).run(0))) likeliest = &way;
  }
  if (rounds > 0) consider(FamilySearch(*likeliest).run(rounds));
  for (const SeedFamily& known : seed_families(any.k)) {
    if (known.length == any.length && known.weight() == any.weight &&
        known.serves_a_pass() == any.is_for_pass()) {
      consider(known.seeds);
    }
  }
  return best;
}

void print(const SeedFamily& family) {
  std::string line;
  for (const SpacedSeed& seed : family.seeds) {
    for (std::uint32_t rest = seed.shape; rest != 0; rest >>= 1U) line += rest % 2 == 1 ? '#' : '-';
    line += fmt::format(" {:x} ", seed.offsets);
  }
  line.pop_back();
  fmt::print("{{{}, {}, \"{}\"}},\n", family.k, family.length, line);
}

/// In a pass, a seed has as many windows as fit in the narrowest context that leaves it a fair
/// number.
Position pass_windows(Position k, Position length) {
  if (k <= 6 && length <= 25) return std::min<Position>(context_word - length, 15);
  return std::min(length <= 44 ? 2 * context_word - length : length, SeedFamily::most_pass_windows);
}

/// Returns whether it found one for a pass. One for single windows must clearly beat that.
bool print_families(Position k, Position length, Position weight, int rounds) {
  const auto for_pass = best_family({{k, length, weight, pass_windows(k, length)}}, rounds);
  if (for_pass) print(*for_pass);
  std::vector<Wanted> ways;
  for (Position parts = 2; parts <= std::min((k + 1) / 2, length / 8); ++parts) {
    if (length / parts > 22) continue;
    ways.push_back(
        {k, length, weight, Position{most_context_words} * context_word - length, parts});
  }
  const auto for_probes = ways.empty() ? std::nullopt : best_family(ways, rounds / 4);
  if (for_probes && (!for_pass || 10 * ways[0].cost_of(for_probes->seeds) <
                                      9 * ways[0].cost_of(for_pass->seeds))) {
    print(*for_probes);
  }
  return for_pass.has_value();
}

/// A pass wants a window that chance gives each position a few times, and seeds that leave several
/// hundred places of the target in a bucket. The windows that it leaves are shorter, and want
/// heavier seeds than a pass of their length does.
void print_rows(Position k, int rounds) {
  constexpr double bucket = 600;
  constexpr double hits = 4;
  const Position last_for_pass = chance_length(k, 0.25, k < 8 ? 1e9 : 1e8, hits);
  // Longer ones serve lcf, and the first rounds between related genomes.
  const Position last = std::min(last_for_pass + (k < 8 ? 0 : 10), SeedFamily::max_length);
  for (Position length = chance_length(k, 0.25, k < 16 ? 1e4 : 5e4, hits); length <= last;
       length += length < last_for_pass ? 1 : 2) {
    const double size = hits / chance_of_match(length, k, 0.25);
    const auto heaviest = static_cast<Position>(
        std::clamp(std::log2(size / bucket) / 2 + 1.2, 5.0, k < 8 ? 10.0 : 9.0));
    for (Position weight = heaviest, found = 0; weight >= 3 && found < (k < 16 ? 3 : 2); --weight) {
      // The join's counters have room for 32 mismatches beyond k.
      if (length <= k + weight || length > k + weight + 32) continue;
      found += print_families(k, length, weight, rounds) ? 1 : 0;
    }
  }
}

}  // namespace
}  // namespace klcf

int main(int argc, char** argv) {
  const int rounds = argc > 1 ? std::stoi(argv[1]) : 60;
  std::puts("// Made by bench/seed_families.cpp. A row is k, the window's length and its seeds.");
  std::puts(
      "// A seed is a shape, and in hexadecimal a bit for each offset at which it is placed.");
  const auto last =
      static_cast<klcf::Position>(argc > 3 ? std::stoi(argv[3]) : klcf::SeedFamily::max_k);
  for (klcf::Position k = argc > 3 ? std::stoi(argv[2]) : 0; k <= last; ++k) {
    klcf::print_rows(k, rounds);
  }
}
