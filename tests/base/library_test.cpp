// The library's promises to its caller: indexes, callbacks and estimates.
#include <algorithm>
#include <atomic>
#include <thread>

#include <doctest/doctest.h>

#include "klcf/klcf.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

Genome dna(std::size_t size, std::uint64_t seed) { return {"dna", Simulator(seed).letters(size)}; }

TEST_CASE("an index is queried from many threads at once") {
  const std::string letters = Simulator(1).genome_with_repeats(120'000);
  const Index index(Genome("target", letters), {.mismatches = 3, .threads = 2});
  std::atomic<int> right = 0;
  std::vector<std::jthread> threads;
  threads.reserve(6);
  for (std::size_t t = 0; t < 6; ++t) {
    threads.emplace_back([&, t] {
      const Genome query("query", Simulator(t).mutated(letters.substr(t * 9000, 4000),
                                                       0.1 * static_cast<double>(t)));
      const Options plain{.mismatches = 3, .engine = Engine::queue, .threads = 1};
      right += static_cast<int>(
          index.longest_match(query) == longest_match(query, index.genome(), plain) &&
          index.matching_statistics(query, {.witness = true}) ==
              matching_statistics(query, index.genome(), plain, {.witness = true}));
    });
  }
  threads.clear();
  CHECK(right == 6);
}

TEST_CASE("progress rises to 1, and any engine can be cancelled") {
  const Genome first = dna(3000, 1);
  const Genome second = dna(4000, 2);
  for (const Engine engine : {Engine::scalar, Engine::lce, Engine::suffix_tree, Engine::queue,
                              Engine::bitslice, Engine::seed}) {
    std::vector<double> shares;
    longest_match(first, second,
                  {1, Strands::both, engine, Isa::automatic, 2, {.progress = [&](double done) {
                     shares.push_back(done);
                   }}});
    CHECK(shares.size() > 1);
    CHECK(std::ranges::is_sorted(shares));
    CHECK(shares.back() == 1);
    CHECK_THROWS_AS(
        longest_match(
            first, second,
            {1, Strands::both, engine, Isa::automatic, 2, {.cancelled = [] { return true; }}}),
        Cancelled);
  }
}

TEST_CASE("a long run says so at its start, and names cheaper options") {
  const Genome first = dna(1'000'000, 1);
  const Genome second = dna(1'000'000, 2);
  std::string warning;
  const Options slow{.engine = Engine::scalar,
                     .threads = 1,
                     .observer = {.cancelled = [&] { return !warning.empty(); },
                                  .warning = [&](std::string_view text) { warning = text; }}};
  CHECK_THROWS_AS(matching_statistics(first, second, slow), Cancelled);
  CHECK(warning.find("--engine auto, --min-length") != std::string::npos);
  warning.clear();
  CHECK_THROWS_AS(distance(first, second, slow), Cancelled);
  CHECK(warning.find("--sample 10000") != std::string::npos);
}

TEST_CASE("a long search for matches says so early") {
  Simulator random(1);
  const Genome skewed = genome_of({random.letters(3'000'000, "AAAACGTTTT")});
  std::string warning;
  const Options slow{.mismatches = 10,
                     .engine = Engine::queue,
                     .threads = 1,
                     .observer = {.cancelled = [&] { return !warning.empty(); },
                                  .warning = [&](std::string_view text) { warning = text; }}};
  CHECK_THROWS_AS(for_each_repeat(skewed, [](const Match&) {}, slow, {50}), Cancelled);
  CHECK(warning.find("a larger --min-length") != std::string::npos);
}

TEST_CASE("estimates follow k and how related the genomes are") {
  const Genome genome = dna(400'000, 1);
  const Genome unrelated = dna(400'000, 2);
  const Estimate hard = estimate_matching_statistics(genome, unrelated, {.mismatches = 50});
  CHECK(hard.seconds >
        3 * estimate_matching_statistics(genome, unrelated, {.mismatches = 1}).seconds);
  CHECK(hard.seconds >
        10 * estimate_matching_statistics(genome, genome, {.mismatches = 50}).seconds);
  CHECK(hard.bytes > 4 * genome.size());
}

TEST_CASE("inputs of different alphabets, or with a foreign letter, are an error") {
  CHECK(error_of([] {
          longest_match(Genome("gene", "ACGT"), Genome("enzyme", "MKLE"));
        }).starts_with("gene is dna but enzyme is protein"));
  CHECK(error_of([] { Genome("x", "ACEG", Alphabet::dna); }) ==
        "x, position 2: 'E' is not a dna letter");
}

}  // namespace
}  // namespace klcf::test
