// The two filters of a pass by themselves, on each instruction set, and the join's table of seeds.

#include <set>

#include <doctest/doctest.h>

#include "core/search/statistics.hpp"
#include "kernels/kernels.hpp"
#include "kernels/pass/pass_kernels.hpp"
#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

/// Whether `mismatches` more, none of them in a `spared` column, can break every placement.
bool can_break_all(std::span<const std::uint32_t> placements, Position mismatches,
                   std::uint32_t broken, std::uint32_t spared) {
  while (!placements.empty() && (placements.front() & broken) != 0) {
    placements = placements.subspan(1);
  }
  if (placements.empty()) return true;
  for (std::uint32_t rest = placements.front() & ~spared; rest != 0 && mismatches > 0;
       rest &= rest - 1) {
    const std::uint32_t column = rest & -rest;
    if (can_break_all(placements, mismatches - 1, broken | column, spared)) return true;
    spared |= column;
  }
  return false;
}

std::vector<std::uint32_t> placements_of(const SeedFamily& family) {
  std::vector<std::uint32_t> placements;
  for (const SpacedSeed& seed : family.seeds) {
    for (Position a = seed.first; a <= seed.last; ++a) placements.push_back(seed.shape << a);
  }
  return placements;
}

TEST_CASE("every family of seeds is lossless, and within the kernel's limits") {
  std::set<Position> served;
  for (const SeedFamily& family : seed_families()) {
    INFO("k ", family.k, ", length ", family.length, ", weight ", family.weight());
    served.insert(family.k);
    const Position free = family.length - family.weight();
    CHECK((free >= JoinTile::fewest_free && free <= JoinTile::most_free));
    CHECK(std::max(family.k, free - family.k - 1) < 1U << (JoinTile::digits_for(free) - 1));
    for (const SpacedSeed& seed : family.seeds) {
      CHECK(std::popcount(seed.shape) == family.weight());
      CHECK(seed.shape % 2 == 1);
      CHECK(std::bit_width(seed.shape) + seed.last <= family.length);
      CHECK(seed.placements() <= SpacedSeed::most_placements(family.length));
    }
    CHECK_FALSE(can_break_all(placements_of(family), family.k, 0, 0));
  }
  CHECK(served == std::set<Position>{1, 2, 3, 4, 5, 6, 7});
  CHECK(std::ranges::is_sorted(seed_families(), {}, &SeedFamily::k));
  // The proof can fail: these families have no seed to spare.
  SeedFamily lacking = seed_families().back();
  lacking.seeds.erase(lacking.seeds.begin());
  CHECK(can_break_all(placements_of(lacking), lacking.k, 0, 0));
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
          const Interval blocks{
              0, static_cast<Position>(divide_up(windows, PassSweepTile::block_rows))};
          for (std::size_t half = 0; half < 2; ++half) {
            kernels.pass->sweep(pass, {planes, blocks, Interval{0, planes.strip()}.part(half, 2)});
          }
        });
  }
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

TEST_CASE("the join finds every match of its window, with every family") {
  std::uint64_t seed = 0;
  for (const SeedFamily& family : seed_families()) {
    Problem problem;
    do {
      problem = awkward_problem(++seed, 400);
    } while (problem.alphabet != Alphabet::dna || !has_letters(problem, 60));
    problem.k = family.k;
    check_join(problem, family, family.weight() > 7 ? 2 : seed % 2);
  }
}

TEST_CASE("the join takes buckets that outgrow a vector, and any length of prefix") {
  Simulator random(1);
  const SeedFamily& family = *std::ranges::find_if(
      seed_families(), [](const SeedFamily& each) { return each.k == 2 && each.weight() == 4; });
  const std::string skewed = "AAAAAAAAAAAACGT";
  const Problem problem{{random.letters(1500, skewed)}, {random.letters(1400, skewed)}, 2};
  for (const Position prefix_letters : {0, 3, 4}) check_join(problem, family, prefix_letters);
}

}  // namespace
}  // namespace klcf::test
