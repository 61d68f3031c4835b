// Every engine, instruction set and thread count against the brute force.
#include <algorithm>

#include <doctest/doctest.h>

#include "tests/support/agreement.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

std::vector<Options> threaded(std::initializer_list<Engine> engines) {
  std::vector<Options> ways;
  for (const Engine engine : engines) {
    for (const unsigned threads : {1, 2, 7}) ways.push_back({.engine = engine, .threads = threads});
  }
  return ways;
}

const std::vector<Options>& fast_threaded() {
  static const auto ways = threaded({Engine::automatic, Engine::seed, Engine::bitslice});
  return ways;
}

TEST_CASE("the manual's first example") {
  const Match match = longest_match(Genome("a", "abcde", Alphabet::bytes),
                                    Genome("b", "xbcye", Alphabet::bytes), {.mismatches = 1});
  CHECK(match == Match{4, 1, {0, 1}, {0, 1}});
}

TEST_CASE("small awkward inputs") {
  for (std::uint64_t seed = 0; seed < 20 * rounds_or(25); ++seed) {
    REQUIRE(disagreement(awkward_problem(seed, seed % 4 == 0 ? 30 : 200), every_engine(),
                         varied(seed)) == "");
  }
}

TEST_CASE("larger awkward inputs, on several threads") {
  const auto ways = threaded({Engine::scalar, Engine::lce, Engine::queue, Engine::bitslice,
                              Engine::seed, Engine::automatic});
  for (std::uint64_t seed = 1000; seed < 1000 + rounds_or(25); ++seed) {
    Problem problem = awkward_problem(seed, 2500);
    problem.k = std::min<std::size_t>(problem.k, 100);
    REQUIRE(spot_disagreement(problem, ways, 50, varied(seed)) == "");
  }
}

TEST_CASE("lengths around the edges of lanes, strips and tiles") {
  Simulator random(1);
  for (const std::size_t edge : {1, 16, 32, 64, 128, 256, 512, 2048}) {
    for (const std::size_t size : {edge - 1, edge, edge + 1}) {
      const std::string text = random.letters(size);
      const std::string ends =
          text.substr(size - std::min<std::size_t>(size, 25)) + text.substr(0, 25);
      CHECK(disagreement({{ends}, {text}, 2, Alphabet::dna, Strands::forward}, every_engine()) ==
            "");
      CHECK(disagreement({{text}, {ends}, 30}, every_engine()) == "");
    }
  }
}

TEST_CASE("k of 0, k past the length, and empty inputs") {
  for (const std::size_t k :
       {std::size_t{0}, std::size_t{7}, std::size_t{8}, std::size_t{1} << 32, ~std::size_t{0}}) {
    CHECK(disagreement({{"ACGTNACG"}, {"TTG", "GGCATGCA"}, k}, every_engine()) == "");
    CHECK(disagreement({{"AAAA"}, {"CCC"}, k, Alphabet::dna, Strands::forward}, every_engine()) ==
          "");
    CHECK(disagreement({{""}, {"ACGT"}, k}, every_engine()) == "");
    CHECK(disagreement({{"ACGT"}, {}, k}, every_engine()) == "");
  }
}

TEST_CASE("N mismatches everything, itself included") {
  const Genome unknown("n", "NNNNNNNN");
  CHECK(longest_match(unknown, unknown, {.mismatches = 0}) == Match{});
  CHECK(longest_match(unknown, unknown, {.mismatches = 3}) == Match{3, 3, {}, {}});
}

TEST_CASE("ties go to the first input, then to the forward strand, then to the second input") {
  for (const Options& way : every_engine()) {
    const auto longest = [&](const Records& first, const Records& second) {
      return longest_match(genome_of(first), genome_of(second), options_for({.k = 0}, way));
    };
    CHECK(longest({"AACNGGA"}, {"GGANAAC"}) == Match{3, 0, {0, 0}, {0, 4}});
    CHECK(longest({"AAC"}, {"GTT", "NAACNAAC"}) == Match{3, 0, {0, 0}, {1, 1}});
    CHECK(longest({"NNNNNNNNNNAAC"}, {"NGTTNGTT"}) ==
          Match{3, 0, {0, 10}, {0, 1, Strand::reverse}});
  }
}

TEST_CASE("matches longer than 255 and 65,535") {
  Simulator random(2);
  for (const std::size_t size : {300, 70'000}) {
    const std::string shared = random.letters(size);
    std::string changed = shared;
    changed[size / 3] = 'N';
    const Problem problem{
        {random.letters(50) + shared}, {reverse_complement(changed) + random.letters(70)}, 2};
    CHECK(spot_disagreement(problem, size < 1000 ? every_engine() : fast_threaded(), 10) == "");
    CHECK(longest_match(genome_of(problem.first), genome_of(problem.second), {.mismatches = 2})
              .length >= size);
  }
}

TEST_CASE("the queue engine follows a match longer than 65,535 through registers and rings") {
  const Genome genome("a", Simulator(3).letters(66'000));
  for (const std::size_t k : {1, 40}) {
    CHECK(longest_match(genome, genome, {k, Strands::forward, Engine::queue}) ==
          Match{66'000, 0, {}, {}});
  }
}

TEST_CASE("a short input against a long one, either way round") {
  Simulator random(4);
  const std::string text = random.letters(300'000);
  const std::string piece = random.mutated(text.substr(299'900), 0.2);
  const auto ways = threaded({Engine::queue, Engine::bitslice, Engine::seed, Engine::automatic});
  CHECK(spot_disagreement({{piece}, {text}, 5}, ways, 10) == "");
  CHECK(spot_disagreement({{text}, {piece}, 5}, ways, 1000, {}) == "");
}

TEST_CASE("related genomes with repeats, islands and inversions") {
  Simulator random(5);
  const std::string ancestor = random.genome_with_repeats(is_sanitized ? 70'000 : 140'000);
  const std::string descendant = random.evolved(ancestor, {0.04, 0.002, 3, 0.05});
  for (const std::size_t k : {0, 2, 5, 12}) {
    const Problem problem{{ancestor.substr(0, 50'000), ancestor.substr(50'000)}, {descendant}, k};
    const std::vector<Options> ways{
        {.engine = Engine::seed, .threads = 1}, {.threads = 3}, {.engine = Engine::bitslice}};
    CHECK(spot_disagreement(problem, ways, 20, varied(k + 1)) == "");
  }
}

// An Index builds every aid, and a target of this size takes the paths that spare the cache.
TEST_CASE("a close relative with repeats, N and short records, against a kept index") {
  Simulator random(6);
  const std::string ancestor = random.genome_with_repeats(60'000) + repeated("GATTACA", 700);
  const std::string descendant =
      random.mutated(random.evolved(ancestor, {0.01, 0.001, 2, 0.02}), 0.0005, "N");
  const Records cut{descendant.substr(0, 64), descendant.substr(64, 128),
                    descendant.substr(192, 30'001), descendant.substr(30'193)};
  for (const std::size_t k : {0, 3, 6}) {
    const Problem problem{{ancestor}, cut, k};
    const StatisticsOptions wanted{.suffix = k == 3, .witness = true};
    const Options swept{.engine = Engine::bitslice};
    CHECK(spot_disagreement(problem, {&swept, 1}, 20, wanted) == "");
    const Genome query = genome_of(problem.first);
    const Index index(genome_of(cut), options_for(problem));
    CHECK(index.matching_statistics(query, wanted) ==
          matching_statistics(query, index.genome(), options_for(problem, swept), wanted));
  }
}

TEST_CASE("related proteins") {
  Simulator random(6);
  const std::string protein = random.letters(20'000, simulation::amino_acids);
  for (const std::size_t k : {1, 4, 10}) {
    const Problem problem{
        {protein}, {random.mutated(protein, 0.5, simulation::amino_acids)}, k, Alphabet::protein};
    CHECK(spot_disagreement(problem, vector_engines(), 100, varied(k)) == "");
  }
}

TEST_CASE("poly-A, tandem repeats and runs of N") {
  Simulator random(7);
  for (const std::string_view unit : {"A", "AC", "AATGG", "N"}) {
    const std::string left = random.letters(500);
    const Problem problem{{left + repeated(unit, 6000) + random.letters(300)},
                          {random.letters(400) + repeated(unit, 5000) + left,
                           random.mutated(repeated(unit, 3000), 0.01)},
                          3};
    CHECK(spot_disagreement(problem, fast_threaded(), 4) == "");
  }
}

}  // namespace
}  // namespace klcf::test
