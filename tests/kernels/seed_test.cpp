// The shortcuts of the seed engine. A lost lead seldom changes ms, since another match may be as
// long, so these compare every match with those of the queue kernel.
#include <unordered_map>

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

TEST_CASE("a window is left to one diagonal only if no other can match it") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const std::size_t k = seed % 4;
    const Problem problem = with_copies(seed, k, 0.1);
    const auto shortest = static_cast<Position>(14 * (k + 1));
    check_all_matches(problem, shortest, &Round::sole);
    CHECK(Round(problem, shortest).share_of_sole(*runnable_kernels().back()) > 0.2);
  }
}

TEST_CASE("every word that a target repeats is marked, and few others are") {
  Simulator random(1);
  const std::string letters = random.genome_with_repeats(30'000) + repeated("AC", 300);
  const Target target(Genome("target", letters).text(), Strands::forward);
  const WordIndex index(target.text(), WordShape(target), in_order);
  const Position length = RepeatedWords::length_for(index.shape());
  std::unordered_map<std::string_view, int> counts;
  const auto word_at = [&](Position p) { return std::string_view(letters).substr(p, length); };
  for (Position p = 0; p + length <= letters.size(); ++p) ++counts[word_at(p)];
  for (const Kernels* kernels : runnable_kernels()) {
    const RepeatedWords marks = find_repeated_words(*kernels, index, in_order);
    std::size_t missed = 0;
    std::size_t needless = 0;
    for (Position p = 0; p + length <= letters.size(); ++p) {
      const bool is_marked = (marks.from(p) & 1U) != 0;
      if (is_marked != (counts[word_at(p)] > 1)) ++(is_marked ? needless : missed);
    }
    CHECK(missed == 0);
    CHECK(needless < letters.size() / 20);
  }
}

}  // namespace
}  // namespace klcf::test
