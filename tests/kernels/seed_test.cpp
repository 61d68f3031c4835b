// The shortcuts of the seed engine. A lost lead seldom changes ms, since another match may be as
// long, so these compare every match with those of the queue kernel.

#include <doctest/doctest.h>

#include "tests/kernels/round.hpp"
#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

void check_all_matches(const Problem& problem, std::size_t shortest, Round::Search search) {
  const Round round(problem, static_cast<Position>(shortest));
  const Kernels& fastest = *runnable_kernels().back();
  REQUIRE(round.lengths(&Round::queue, fastest) ==
          Reference(problem).statistics({.min_length = shortest}).lengths);
  const auto expected = round.matches(&Round::queue, fastest);
  REQUIRE(!expected.empty());
  for (const Kernels* kernels : runnable_kernels()) {
    INFO(std::string(kernels->name), ", k ", problem.k, ", from ", shortest);
    CHECK(round.matches(search, *kernels) == expected);
  }
}

/// A query, and a target of many diverged copies of its parts.
Problem with_copies(std::uint64_t seed, std::size_t k, double divergence) {
  Simulator random(seed);
  const bool dna = seed % 3 != 2;
  const std::string_view letters = dna ? simulation::bases : simulation::amino_acids;
  const std::string gene = random.letters(300, letters);
  const std::string query =
      random.letters(150, letters) + gene + repeated("ACGGT", 150) + random.letters(150, letters);
  Problem problem{{query.substr(0, 550), query.substr(550)},
                  {random.mutated(random.evolved(query, {0.005, 0.003}), 0.002, "X")},
                  k,
                  dna ? Alphabet::dna : Alphabet::protein};
  for (int copy = 0; copy < 4; ++copy) {
    problem.second.push_back(random.mutated(gene, divergence, letters));
  }
  return problem;
}

// Few kinds of letter fill the buckets, and give each word the many lookups that are bit-sliced.
TEST_CASE("many lookups of one word miss nothing") {
  Simulator random(1);
  const auto letters = [&](std::size_t size) {
    return random.mutated(random.letters(size, "AAAAAACCCCCGT"), 0.002, "X");
  };
  for (const auto& [k, shortest] :
       {std::pair(0U, 9U), {1, 12}, {2, 16}, {5, 24}, {8, 29}, {15, 41}, {16, 42}}) {
    const Alphabet alphabet = k == 2 || k == 8 ? Alphabet::protein : Alphabet::dna;
    check_all_matches(
        {{letters(900), letters(600)}, {letters(2500), letters(128), letters(1500)}, k, alphabet},
        shortest, &Round::seed_singly);
  }
}

TEST_CASE("a long probe is found by whichever of its pieces matches") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    check_all_matches(with_copies(seed, 6 + seed, 0.1), 70 + 11 * seed, &Round::seed_singly);
  }
}

}  // namespace
}  // namespace klcf::test
