// Seeded cases against the brute force, for the paths that only large inputs or collections take
// by themselves. KLCF_STRESS_ROUNDS sets the number of rounds.
#include <cmath>

#include <doctest/doctest.h>

#include "parallel/exact/pair_tasks.hpp"
#include "tests/support/agreement.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

std::vector<Genome> genomes_of(const std::vector<Records>& records) {
  std::vector<Genome> genomes;
  genomes.reserve(records.size());
  for (const Records& each : records) genomes.push_back(genome_of(each));
  return genomes;
}

TEST_CASE("any engine on tiny awkward inputs") {
  const std::vector<Options> ways = every_engine();
  for (std::uint64_t seed = 0; seed < 40 * rounds_or(25); ++seed) {
    REQUIRE(disagreement(awkward_problem(1'000'000 + seed, 40), {&ways[seed % ways.size()], 1},
                         varied(seed)) == "");
  }
}

TEST_CASE("an index of every few positions, in any number of slices, misses nothing") {
  for (std::uint64_t seed = 0; seed < 6 * rounds_or(25); ++seed) {
    Problem problem = awkward_problem(2'000'000 + seed, seed % 16 == 0 ? 600 : 150);
    problem.k %= 4;
    INFO("seed ", seed, " ", describe(problem));
    const Genome first = genome_of(problem.first, problem.alphabet);
    const Genome second = genome_of(problem.second, problem.alphabet);
    const Options options =
        options_for(problem, {.engine = Engine::seed, .threads = seed % 7 == 0 ? 3U : 1U});
    const IndexLayout layout{static_cast<Position>(1 + seed % 5),
                             static_cast<Position>(1 + seed / 5 % 3)};
    const PreparedTarget target(Target(second.text(), problem.strands), options, 1, layout);
    Call call(options);
    const Reference reference(problem);
    REQUIRE(find_statistics(first, target, varied(seed), call) ==
            reference.statistics(varied(seed)));
    REQUIRE(find_longest(first, second, target, false, call) == reference.longest());
  }
}

TEST_CASE("the strands of a target give the same results one after the other") {
  for (std::uint64_t seed = 0; seed < 4 * rounds_or(25); ++seed) {
    const Problem problem = awkward_problem(3'000'000 + seed, 100);
    INFO("seed ", seed, " ", describe(problem));
    const Genome first = genome_of(problem.first, problem.alphabet);
    const Genome second = genome_of(problem.second, problem.alphabet);
    const Options options = options_for(problem, {.threads = 1});
    const Reference reference(problem);
    Call call(options);
    REQUIRE(statistics_of(first, second, options, varied(seed), call, 0) ==
            reference.statistics(varied(seed)));
    REQUIRE(longest_of(first, second, options, call, 0) == reference.longest());
  }
}

/// Each is an earlier one with a few changes, masked runs or a cut end.
std::vector<Records> outbreak(Simulator& random, std::size_t count, std::size_t size) {
  std::vector<std::string> letters{random.letters(size)};
  std::vector<Records> genomes;
  while (genomes.size() < count) {
    std::string next =
        random.evolved(letters[random.below(letters.size())],
                       {2.0 / static_cast<double>(size), 0.3 / static_cast<double>(size)});
    const std::size_t run = std::min(random.below(60), next.size());
    if (random.chance(0.6)) next.replace(random.below(next.size() - run + 1), run, run, 'N');
    letters.push_back(next);
    next.erase(0, random.below(3) * random.below(20));
    const std::size_t cut = random.chance(0.3) ? random.below(next.size()) : next.size();
    genomes.push_back({next.substr(0, cut), next.substr(cut)});
  }
  return genomes;
}

TEST_CASE("a collection whose genomes inherit each other's answers equals its pairs") {
  for (std::uint64_t seed = 0; seed < rounds_or(25); ++seed) {
    Simulator random(seed);
    // Shorter genomes are joined into one query, and inherit nothing.
    const std::vector<Records> records = outbreak(random, 5, 8300 + random.below(500));
    const std::vector<Genome> genomes = genomes_of(records);
    const Options options{.mismatches = seed % 9,
                          .strands = seed % 2 == 0 ? Strands::both : Strands::forward,
                          .threads = 1};
    const auto mean = [&](std::size_t query, std::size_t target) {
      double sum = 0;
      for (const Position length : matching_statistics(genomes[query], genomes[target], options)) {
        sum += length;
      }
      return sum / genomes[query].size();
    };
    INFO("seed ", seed);
    for_each_distance(
        Collection(genomes),
        [&](std::size_t i, std::size_t j, const Distance& found) {
          REQUIRE(found.mean_lengths == std::array{mean(i, j), mean(j, i)});
          if (seed % 1000 != 1 || i != 3) return;
          const double expected = reference_distance(
              {records[i], records[j], options.mismatches, Alphabet::dna, options.strands});
          REQUIRE(found.value == doctest::Approx(expected).epsilon(1e-12));
        },
        options);
  }
}

TEST_CASE("a collection of short genomes equals the brute force") {
  for (std::uint64_t seed = 0; seed < rounds_or(25); ++seed) {
    Simulator random(seed);
    const std::vector<Records> records = outbreak(random, 4, 100);
    const std::vector<Genome> genomes = genomes_of(records);
    const std::size_t k = 1 + seed % 7;
    for_each_distance(
        Collection(genomes),
        [&](std::size_t i, std::size_t j, const Distance& found) {
          REQUIRE(found.value ==
                  doctest::Approx(reference_distance({records[i], records[j], k})).epsilon(1e-12));
        },
        {.mismatches = k, .threads = 1});
  }
}

}  // namespace
}  // namespace klcf::test
