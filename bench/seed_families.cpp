// Makes core/pass/seed_families.inc, the lossless families of spaced seeds that the join uses.
// usage: klcf-seed-families [ROUNDS [FIRST_K LAST_K]] > new.inc
//
// It is a set cover: each way to place k mismatches in a window must leave one placement of one
// seed intact. The proof gives windows that a family misses, and the search adds the seed that has
// most of them. Each round drops two seeds and completes the family again. A family of the present
// table stays unless the search beats it, so another run can only improve the table.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdio>
#include <optional>
#include <random>
#include <string>

#include "core/pass/seed_proof.hpp"
#include "core/search/chance.hpp"

namespace klcf {
namespace {

using Seeds = std::vector<SpacedSeed>;

/// Sorting both genomes by a seed, and filling its counters, take about as long as this many of
/// its placements.
constexpr std::size_t placements_per_seed = 16;
/// No pass would pay for more.
constexpr std::size_t most_seeds = 64;

std::size_t cost_of(const Seeds& seeds) {
  std::size_t cost = 0;
  for (const SpacedSeed& seed : seeds) cost += placements_per_seed + seed.placements();
  return cost;
}

/// What a row of the table is for.
struct Wanted {
  Position k;
  Position length;
  Position weight;
  Position placements;  ///< The most of one seed.
};

class FamilySearch {
 public:
  explicit FamilySearch(Wanted wanted)
      : wanted_(wanted),
        longest_(std::min(
            {wanted.length, wanted.weight + 12, Position{wanted.length > 38 ? 20U : 18U}})) {}

  std::optional<Seeds> run(int rounds) {
    Seeds best;
    if (!is_hopeful() || !complete(best, most_seeds + most_seeds / 8)) return std::nullopt;
    for (int round = 0; round < rounds; ++round) {
      Seeds seeds = best;
      for (int drop = 0; drop < 2 && !seeds.empty(); ++drop) {
        seeds.erase(seeds.begin() + below(seeds.size()));
      }
      if (!complete(seeds, best.size())) continue;
      // Trimming is dear, and among many seeds it changes little.
      const auto cost = [&](const Seeds& some) {
        return cost_of(seeds.size() > 3 ? some : trimmed(some));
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
    return intact * most_seeds * wanted_.placements > 0.6 * wanted_.k;
  }

  SpacedSeed placed(std::uint32_t shape) {
    shape >>= std::countr_zero(shape);
    const Position room = wanted_.length - std::bit_width(shape) + 1;
    const Position placements = std::min(room, wanted_.placements);
    const Position first = below(room - placements + 1);
    return {shape, first, first + placements - 1};
  }

  /// With random columns, up to the weight.
  SpacedSeed filled(std::uint32_t shape, Position span) {
    while (std::popcount(shape) < static_cast<int>(wanted_.weight)) shape |= 1U << below(span);
    return placed(shape);
  }

  [[nodiscard]] int windows_with(const SpacedSeed& seed) const {
    std::array<Pool, 64> intact;
    std::copy_n(&matches_[seed.first], seed.placements(), intact.begin());
    for (std::uint32_t rest = seed.shape - 1; rest != 0; rest &= rest - 1) {
      const Pool* column = &matches_[seed.first + std::countr_zero(rest)];
      for (Position p = 0; p < seed.placements(); ++p) intact[p] &= column[p];
    }
    for (Position p = 1; p < seed.placements(); ++p) intact[0] |= intact[p];
    int count = 0;
    for (std::size_t w = 0; w < pool_words; ++w) count += std::popcount(intact[0][w]);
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
      for (int tries = 0; tries < 1500 || best.first == 0; ++tries) {
        const SpacedSeed seed =
            tries < 1200 || best.first == 0
                ? filled(0, wanted_.weight + below(longest_ - wanted_.weight + 1))
                : filled(best.second.shape & ~(1U << below(longest_)), longest_);
        if (const int gain = windows_with(seed); gain > best.first) best = {gain, seed};
      }
      seeds.push_back(best.second);
    }
    return true;
  }

  /// Without the seeds and the outer placements that no window needs.
  Seeds trimmed(Seeds seeds) {
    for (std::size_t s = seeds.size(); s-- > 0;) {
      for (const bool from_first : {true, false}) {
        while (seeds[s].placements() > 1) {
          Seeds fewer = seeds;
          from_first ? ++fewer[s].first : --fewer[s].last;
          if (!is_lossless(fewer)) break;
          seeds = std::move(fewer);
        }
      }
      Seeds others = seeds;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(s));
      if (seeds[s].placements() == 1 && is_lossless(others)) seeds = others;
    }
    return seeds;
  }

  Wanted wanted_;
  Position longest_;  // Of a shape. The proof's time doubles with each column.
  std::mt19937_64 random_{1};
  SeedProof proof_;
  std::array<Pool, 64> matches_{};  // By column.
};

/// Returns whether it found one.
bool print_family(const Wanted& wanted, int rounds) {
  std::optional<Seeds> best = FamilySearch(wanted).run(rounds);
  for (const SeedFamily& known : seed_families(wanted.k)) {
    const Position placements =
        std::ranges::max(known.seeds, {}, &SpacedSeed::placements).placements();
    if (known.length == wanted.length && known.weight() == wanted.weight &&
        placements <= wanted.placements && (!best || cost_of(known.seeds) <= cost_of(*best))) {
      best = known.seeds;
    }
  }
  if (!best) return false;
  std::string line;
  for (const SpacedSeed& seed : *best) {
    line += line.empty() ? "" : " ";
    for (std::uint32_t rest = seed.shape; rest != 0; rest >>= 1U) line += rest % 2 == 1 ? '#' : '-';
    line += ' ' + std::to_string(seed.first) + ' ' + std::to_string(seed.last);
  }
  std::printf("{%u, %u, \"%s\"},\n", wanted.k, wanted.length, line.c_str());
  std::fflush(stdout);
  return true;
}

/// A seed has as many placements as fit in the narrowest context that leaves it a fair number.
Position placements_for(Position k, Position length) {
  if (k <= 6 && length <= 25) return std::min<Position>(context_word - length, 15);
  return length <= 44 ? std::min(2 * context_word - length, SpacedSeed::most_placements)
                      : SpacedSeed::most_placements;
}

/// A pass wants a window that chance gives each position a few times, and seeds that leave several
/// hundred places of the target in a bucket. The windows that it leaves are shorter, and want
/// heavier seeds than a pass of their length does.
void print_families(Position k, int rounds) {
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
      found += print_family({k, length, weight, placements_for(k, length)}, rounds) ? 1 : 0;
    }
  }
}

}  // namespace
}  // namespace klcf

int main(int argc, char** argv) {
  const int rounds = argc > 1 ? std::stoi(argv[1]) : 60;
  std::puts("// Made by bench/seed_families.cpp. A row is k, the window's length and its seeds.");
  std::puts("// A seed is a shape, and the first and last offset in the window at which it lies.");
  const auto last =
      static_cast<klcf::Position>(argc > 3 ? std::stoi(argv[3]) : klcf::SeedFamily::max_k);
  for (klcf::Position k = argc > 3 ? std::stoi(argv[2]) : 0; k <= last; ++k) {
    klcf::print_families(k, rounds);
  }
}
