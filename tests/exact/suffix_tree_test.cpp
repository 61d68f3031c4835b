#include <utility>

#include <doctest/doctest.h>

#include "tests/support/agreement.hpp"
#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

Options trees(unsigned threads = 1) {
  return {.mismatches = 1, .engine = Engine::suffix_tree, .threads = threads};
}

bool agrees(const Problem& problem, unsigned threads = 1) {
  return longest_match(genome_of(problem.first, problem.alphabet),
                       genome_of(problem.second, problem.alphabet),
                       options_for(problem, trees(threads))) == Reference(problem).longest();
}

std::string fibonacci(std::size_t size) {
  std::string word = "AC";  // The word before is a prefix of this one.
  for (std::size_t before = 1; word.size() < size;) {
    word += word.substr(0, std::exchange(before, word.size()));
  }
  return word.substr(0, size);
}

TEST_CASE("every pair of binary strings up to length 8") {
  std::vector<std::string> strings{""};
  for (std::size_t i = 0; strings[i].size() < 8; ++i) {
    for (const char letter : {'a', 'b'}) strings.push_back(strings[i] + letter);
  }
  std::vector<Genome> genomes;
  genomes.reserve(strings.size());
  for (const std::string& text : strings) genomes.emplace_back("s", text, Alphabet::bytes);
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < strings.size(); ++i) {
    for (std::size_t j = 0; j < strings.size(); ++j) {
      const Match expected = Reference({{strings[i]}, {strings[j]}, 1, Alphabet::bytes}).longest();
      if (longest_match(genomes[i], genomes[j], trees()) != expected && ++wrong < 5) {
        FAIL_CHECK(strings[i], " ", strings[j]);
      }
    }
  }
  CHECK(strings.size() == 511);
  CHECK(wrong == 0);
}

TEST_CASE("awkward inputs with records, strands, N and ties") {
  for (std::uint64_t seed = 0; seed < 800; ++seed) {
    Problem problem = awkward_problem(seed, seed % 2 == 0 ? 40 : 300);
    problem.k = 1;
    INFO(describe(problem));
    REQUIRE(agrees(problem, 1 + seed % 3));
  }
}

TEST_CASE("periodic and Fibonacci strings") {
  Simulator random(1);
  const std::vector<std::string> texts{fibonacci(377),
                                       fibonacci(200).substr(13),
                                       repeated("A", 300),
                                       repeated("AC", 301),
                                       repeated("AACAC", 90),
                                       random.mutated(fibonacci(400), 0.02),
                                       random.mutated(repeated("AAC", 350), 0.02)};
  for (const std::string& first : texts) {
    for (const std::string& second : texts) CHECK(agrees({{first}, {second}, 1}));
  }
}

TEST_CASE("a match at every offset across the edges of the blocks") {
  Simulator random(2);
  const std::string piece = random.letters(24);
  for (std::size_t offset = 0; offset <= 100; ++offset) {
    std::string text = random.letters(124).replace(
        offset, piece.size(), offset % 2 == 0 ? piece : reverse_complement(piece));
    text[offset + offset % piece.size()] = 'N';
    CHECK(agrees({{piece}, {text}, 1}));
    CHECK(agrees({{text}, {piece}, 1}));
  }
}

TEST_CASE("a very short m gives many blocks to a task") {
  const std::string text = Simulator(3).letters(30'000);
  for (const std::string piece : {"G", "GT", "GATTACAGATT"}) CHECK(agrees({{text}, {piece}, 1}, 4));
}

TEST_CASE("a tree as deep as its text needs no deep stack") {
  const Genome run("run", repeated("A", 300'000));
  CHECK(longest_match(run, run, trees()) == Match{300'000, 0, {}, {}});
}

TEST_CASE("another k, or ms, is a usage error") {
  const Genome genome("a", "ACGT");
  CHECK_THROWS_AS(longest_match(genome, genome, {.mismatches = 2, .engine = Engine::suffix_tree}),
                  UsageError);
  CHECK_THROWS_AS(matching_statistics(genome, genome, trees()), UsageError);
  CHECK_THROWS_AS(distance(genome, genome, trees()), UsageError);
}

}  // namespace
}  // namespace klcf::test
