// The two filters of a pass by themselves, on each instruction set, and the join's table of seeds.

#include <doctest/doctest.h>

#include "core/exact/pass/seed_proof.hpp"
#include "core/exact/search/statistics.hpp"
#include "kernels/exact/pass/pass_kernels.hpp"
#include "kernels/kernels.hpp"
#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

/// The table is the same for every build, and its proofs are slow under a sanitizer or an emulator.
#if defined(NDEBUG)
constexpr bool proves_all = true;
#else
constexpr bool proves_all = false;
#endif

TEST_CASE("the proof agrees with a look at every pattern of mismatches") {
  Simulator random(1);
  SeedProof proof;
  for (int round = 0; round < 400; ++round) {
    const auto length = static_cast<Position>(4 + random.below(11));
    std::vector<SpacedSeed> seeds(1 + random.below(4));
    for (SpacedSeed& seed : seeds) {
      seed.shape = static_cast<std::uint32_t>(random.below(1U << (1 + random.below(length))) | 1U);
      seed.offsets = random.below(2U << (length - seed.span()));
    }
    const auto breaks_all = [&](std::uint32_t mismatches) {
      return std::ranges::all_of(seeds, [&](const SpacedSeed& seed) {
        bool broken = true;
        for_each_bit(seed.offsets,
                     [&](Position a) { broken &= (seed.shape << a & mismatches) != 0; });
        return broken;
      });
    };
    Position fewest = length;
    for (std::uint32_t mismatches = 0; mismatches < 1U << length; ++mismatches) {
      if (breaks_all(mismatches)) fewest = std::min<Position>(fewest, std::popcount(mismatches));
    }
    REQUIRE(proof.solve(seeds, length) == fewest);
    const auto escape =
        static_cast<std::uint32_t>(~proof.escape(seeds, length, fewest, [&](Position n) {
          return random.below(n);
        }) & low_bits(length));
    CHECK((breaks_all(escape) && std::popcount(escape) == static_cast<int>(fewest)));
  }
}

TEST_CASE("every family of seeds is lossless, and within the kernel's limits") {
  SeedProof proof;
  for (Position k = 0; k <= SeedFamily::max_k; ++k) {
    REQUIRE_FALSE(pass_families(k).empty());
    CHECK(std::ranges::is_sorted(seed_families(k), {}, &SeedFamily::length));
    for (const SeedFamily& family : seed_families(k)) {
      INFO("k ", k, ", length ", family.length, ", weight ", family.weight());
      const Position free = family.length - family.weight();
      CHECK((free > k && family.length <= SeedFamily::max_length));
      CHECK(std::max(k, free - k - 1) < 1U << (JoinTile::most_digits - 1));
      for (const SpacedSeed& seed : family.seeds) {
        CHECK((std::popcount(seed.shape) == static_cast<int>(family.weight()) &&
               seed.shape % 2 == 1 && seed.span() + seed.last() <= family.length &&
               family.context_words(seed) <= most_context_words));
      }
      if (proves_all || &family == &seed_families(k).front()) {
        CHECK(proof.solve(family.seeds, family.length) > k);
      }
    }
  }
}

/// Runs `filter` on a pass, and compares both genomes' matches of `length` or more.
template <class Filter>
void check_pass(const Problem& problem, Position length, bool from_planes, Filter filter) {
  const Genome first = genome_of(problem.first, problem.alphabet);
  const Genome second = genome_of(problem.second, problem.alphabet);
  const Target target(second.text(), problem.strands);
  Problem swapped = problem;
  std::swap(swapped.first, swapped.second);
  const auto forth = Reference(problem).statistics({.min_length = length}).lengths;
  const auto back = Reference(swapped).statistics({.min_length = length}).lengths;
  const auto k = static_cast<Position>(problem.k);

  const auto lengths_of = [&](Maxima& maxima, const Text& text) {
    maxima.close(text.size(), in_order);
    std::vector<Position> lengths(text.size());
    write_prefix_lengths(text, maxima.steps({0, text.size()}, k), 0, {0, text.size()}, lengths);
    std::ranges::replace_if(
        lengths, [&](Position n) { return n < length; }, 0);
    return lengths;
  };
  for (const Kernels* kernels : runnable_kernels()) {
    INFO(std::string(kernels->name), ", length ", length, ", ", describe(problem));
    Pass pass({first.text(), target.text(), k},
              {length, from_planes, true, length % 2 == 0, std::int64_t{1} << 60}, in_order);
    filter(pass, target, *kernels);
    CHECK(lengths_of(pass.of_query, first.text()) == forth);
    CHECK(lengths_of(pass.of_target.value(), second.text()) == back);
  }
}

bool has_letters(const Problem& problem, std::size_t least) {
  return genome_of(problem.first, problem.alphabet).size() >= least &&
         genome_of(problem.second, problem.alphabet).size() > 0;
}

TEST_CASE("the sweep finds every match of its window, for both genomes") {
  for (std::uint64_t seed = 0; seed < 140; ++seed) {
    Problem problem = awkward_problem(seed, seed % 20 == 0 ? 1200 : 300);
    problem.k = seed % 3 == 0 ? seed / 3 % (Pass::max_k + 1) : problem.k % 13;
    const auto length =
        std::min<Position>(problem.k + 1 + seed % 7 * (2 + problem.k / 4), Pass::max_length);
    if (!has_letters(problem, length)) continue;
    check_pass(
        problem, length, false, [&](Pass& pass, const Target& target, const Kernels& kernels) {
          const BitPlanes planes(target, kernels.vector_bytes, length, in_order);
          const Position windows = pass.pair.query.size() - length + 1;
          const Interval blocks{0,
                                static_cast<Position>(divide_up(windows, SweepTile::block_rows))};
          for (std::size_t half = 0; half < 2; ++half) {
            kernels.pass->sweep(pass, {planes, blocks, Interval{0, planes.strip()}.part(half, 2)});
          }
        });
  }
}

/// Heavy seeds have a great many buckets even for a tiny text, so only the small families of those
/// run.
bool is_slow(const SeedFamily& family) {
  return family.seeds.size() << 2 * family.weight() > 1 << 20;
}

void check_join(const Problem& problem, const SeedFamily& family, Position prefix_letters) {
  check_pass(problem, family.length, true, [&](Pass& pass, const Target&, const Kernels& kernels) {
    const BasePlanes ours(pass.pair.query, 0, in_order);
    const BasePlanes theirs(pass.pair.target, 1000, in_order);
    for (std::size_t s = 0; s < family.seeds.size(); ++s) {
      for (Position prefix = 0; prefix < 1U << 2 * prefix_letters; ++prefix) {
        kernels.pass->join(pass, {ours, theirs, family, s, prefix_letters, prefix});
      }
    }
  });
}

TEST_CASE("the join finds every match of its window, at every k") {
  std::uint64_t seed = 0;
  for (Position k = 0; k <= SeedFamily::max_k; ++k) {
    const std::vector families = pass_families(k);
    for (std::size_t f = k % 7; f < families.size(); f += proves_all ? 11 : 40) {
      if (is_slow(*families[f])) continue;
      Problem problem;
      do {
        problem = awkward_problem(++seed, 400);
      } while (problem.alphabet != Alphabet::dna || !has_letters(problem, 100));
      problem.k = k;
      // Matches with just enough mismatches, which only a few placements find.
      problem.second.push_back(
          Simulator(seed).mutated(problem.first.back(), 1.3 * k / families[f]->length));
      check_join(problem, *families[f], families[f]->weight() > 7 ? 2 : seed % 2);
    }
  }
}

class AllHits : public Receiver {
 public:
  [[nodiscard]] Keep keep() const override { return Keep::all; }
  void take(std::span<Hit> more) override { hits.insert(hits.end(), more.begin(), more.end()); }

  Hits hits;
};

TEST_CASE("the join finds each single window, with families of either kind") {
  for (Position k = 0; k <= SeedFamily::max_k; ++k) {
    const std::span families = seed_families(k);
    for (std::size_t f = k % 5; f < families.size(); f += proves_all ? 13 : 60) {
      const SeedFamily& family = families[f];
      if (is_slow(family)) continue;
      // Each probe has one copy, with exactly k mismatches.
      Simulator random(f);
      const std::string letters = random.letters(64 * std::size_t{40}, "ACGT");
      std::string copy = letters;
      std::vector<Interval> probes;
      for (Position start = 0; start < letters.size(); start += 64) {
        probes.push_back({start, start + family.length});
        for (Position changed = 0; changed < k;) {
          const std::size_t p = start + random.below(family.length);
          changed += copy[p] == letters[p] ? 1 : 0;
          copy[p] = letters[p] == 'A' ? 'C' : 'A';
        }
      }
      const Genome query = genome_of({letters});
      const Genome target = genome_of({copy});
      const BasePlanes ours(query.text(), probes, in_order);
      const BasePlanes theirs(target.text(), 1000, in_order);
      for (const Kernels* kernels : runnable_kernels()) {
        INFO(std::string(kernels->name), ", k ", k, ", family ", f);
        AllHits found;
        Findings findings(found, family.length);
        std::vector<Position> crowded;
        for (std::size_t s = 0; s < family.seeds.size(); ++s) {
          kernels->pass->join_probes(
              {{ours, theirs, family, s, 0, 0}, {query.text(), target.text(), k}, probes}, findings,
              crowded);
        }
        findings.hand_over();
        for (const Position p : crowded) {
          found.hits.push_back({probes[p].start, probes[p].end, probes[p].start});
        }
        CHECK(std::ranges::all_of(probes, [&](Interval probe) {
          return std::ranges::any_of(found.hits, [&](const Hit& hit) {
            return hit.start == hit.target && hit.start <= probe.start && hit.end >= probe.end;
          });
        }));
      }
    }
  }
}

TEST_CASE("the join takes buckets that outgrow a vector, and any length of prefix") {
  Simulator random(1);
  const std::vector families = pass_families(2);
  const SeedFamily& family =
      **std::ranges::find_if(families, [](const SeedFamily* each) { return each->weight() == 4; });
  const std::string skewed = "AAAAAAAAAAAACGT";
  const Problem problem{{random.letters(1500, skewed)}, {random.letters(1400, skewed)}, 2};
  for (const Position prefix_letters : {0, 3, 4}) check_join(problem, family, prefix_letters);
}

}  // namespace
}  // namespace klcf::test
