// One pass for both directions, from its plan to the windows that it leaves. KLCF_STRESS_ROUNDS
// sets the number of rounds.

#include <numeric>

#include <doctest/doctest.h>

#include "parallel/exact/one_pass.hpp"
#include "tests/support/agreement.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

/// Keeps the notes of a call, which say what did the work.
struct Notes {
  Observer observer() {
    return {.note = [this](std::string_view note) { text += note; }};
  }
  [[nodiscard]] bool have(std::string_view words) const {
    return text.find(words) != std::string::npos;
  }

  std::string text;
};

double mean_of(const MatchingStatistics& statistics) {
  return std::accumulate(statistics.begin(), statistics.end(), 0.0) /
         static_cast<double>(statistics.size());
}

TEST_CASE("a forced pass gives both directions as the brute force does") {
  std::size_t cases = 0;
  for (std::uint64_t seed = 0; seed < 20 * rounds_or(25); ++seed) {
    Problem problem = awkward_problem(4'000'000 + seed, seed % 50 == 0 ? 900 : 130);
    problem.k = seed % 4 == 0 ? seed / 4 % (Pass::max_k + 1) : seed / 4 % 25;
    if (seed % 3 == 0) {  // Matches near the length of a window.
      problem.second.push_back(Simulator(seed).mutated(problem.first.back(), 0.5, "AC"));
    }
    if (seed % 100 == 0) {  // A match that outgrows a byte.
      problem.second.push_back(Simulator(seed).mutated(problem.first.back(), 0.003, "A"));
    }
    const Genome first = genome_of(problem.first, problem.alphabet);
    const Genome second = genome_of(problem.second, problem.alphabet);
    if (first.size() == 0 || second.size() == 0) continue;
    Problem swapped = problem;
    std::swap(swapped.first, swapped.second);
    const MatchingStatistics forth = Reference(problem).statistics();
    const MatchingStatistics back = Reference(swapped).statistics();

    for (const Engine engine : {Engine::sweep, Engine::join}) {
      for (const Isa isa : system_info().isas) {
        INFO("seed ", seed, " ", describe(problem));
        Notes notes;
        const Options options = options_for(problem, {.engine = engine,
                                                      .isa = isa,
                                                      .threads = seed % 64 == 0 ? 3U : 1U,
                                                      .observer = notes.observer()});
        const Distance found = distance(first, second, options);
        REQUIRE(found.mean_lengths == std::array{mean_of(forth), mean_of(back)});
        REQUIRE(found.longest == std::ranges::max(forth.lengths));
        REQUIRE(matching_statistics(first, second, options) == forth);
        cases += notes.have("engine sweep") || notes.have("engine join") ? 1 : 0;
      }
    }
  }
  MESSAGE(cases, " cases took a pass");
  CHECK(cases > 10 * rounds_or(25) * system_info().isas.size());
}

TEST_CASE("a join finds the matches over an N after it has dropped crowded probes") {
  Problem problem{{"ATATTAATAATTATTTAAAAATAATAATTAAAAAATTAATTATTATTTTTAAATAATTANNN"
                   "TTTAAATTATTATAATATTATAATATATATAATTATTATTTTTATTATAT"},
                  {"TATTAATTATATTATATAATTTTTTAATTATTATTTTTAAATAATTATTAATAT"},
                  17};
  problem.strands = Strands::forward;
  CHECK(matching_statistics(genome_of(problem.first), genome_of(problem.second),
                            options_for(problem, {.engine = Engine::join})) ==
        Reference(problem).statistics());
}

/// A draft with N, an island from the other genome and a tandem repeat.
Problem drafts(std::uint64_t seed, std::size_t size, std::size_t k) {
  Simulator random(seed);
  const std::string ours = random.letters(size, "AACGTT");
  std::string theirs = random.letters(size * 3 / 4) +
                       random.mutated(ours.substr(size / 2, size / 5), 0.03) +
                       reverse_complement(ours.substr(size / 8, 2000)) + repeated("ACG", 100);
  theirs.replace(size / 3, 500, 500, 'N');
  return {{ours.substr(0, size / 3), "ACGTN", ours.substr(size / 3) + repeated("ACG", 90)},
          {theirs.substr(0, size / 2), theirs.substr(size / 2)},
          k};
}

TEST_CASE("the planner gives unrelated genomes a pass, in tiles for any number of threads") {
  for (const auto& [size, k, engine] :
       {std::tuple(12'000, 20, "engine sweep"), {150'000, 3, "engine join"}}) {
    const Problem problem = drafts(size, size, k);
    const Genome first = genome_of(problem.first);
    const Genome second = genome_of(problem.second);
    const Options rounds = options_for(problem, {.engine = Engine::seed});
    const Distance expected = distance(first, second, rounds);
    for (const unsigned threads : {1U, 5U}) {
      Notes notes;
      const Options options =
          options_for(problem, {.threads = threads, .observer = notes.observer()});
      const Distance found = distance(first, second, options);
      CHECK(notes.have(engine));
      CHECK(found.mean_lengths == expected.mean_lengths);
      CHECK(found.longest == expected.longest);
    }
    const std::array ways{Options{.threads = 5}, rounds};
    CHECK(spot_disagreement(problem, ways, 10, {.suffix = true, .witness = true}) == "");
  }
}

TEST_CASE("near-identical genomes get no pass") {
  Simulator random(1);
  const std::string letters = random.letters(300'000);
  Notes notes;
  distance(genome_of({letters}), genome_of({random.mutated(letters, 0.002)}),
           {.observer = notes.observer()});
  CHECK(notes.have("seeded the bound"));
  CHECK_FALSE((notes.have("engine join") || notes.have("engine sweep")));
}

TEST_CASE("the planner foresees a flood from repeats, and a pass that drowns gives up") {
  Simulator random(2);
  const Genome first = genome_of({random.letters(80'000) + repeated("AC", 6000)});
  const Genome second = genome_of({repeated("AC", 7000) + random.letters(80'000)});
  Notes notes;
  const Options options{.mismatches = 2, .observer = notes.observer()};
  CHECK(distance(first, second, options).mean_lengths ==
        distance(first, second, {.mismatches = 2, .engine = Engine::seed}).mean_lengths);
  CHECK_FALSE(notes.have("too many repeats"));

  const PreparedTarget target(Target(second.text(), Strands::both), options);
  const SeedFamily& family = *pass_families(2)[4];
  Call call(options);
  CHECK(run_pass(first.text(), target, {family.length, &family}, Ways::both, call, 1,
                 Meter(call.reporter)) == nullptr);
  CHECK(notes.have("too many repeats"));
}

TEST_CASE("the join takes single windows: of samples, of lcf, and beside repeats and N") {
  for (const std::size_t k : {3, 10, 16, 24}) {
    Problem problem = drafts(k, 20'000, k);
    problem.first.back() += repeated("A", 1500);
    problem.second.back() += Simulator(k).mutated(repeated("A", 3000), 0.2);
    const Genome first = genome_of(problem.first);
    const Genome second = genome_of(problem.second);
    const Options swept{.mismatches = k, .engine = Engine::bitslice};
    for (const Isa isa : system_info().isas) {
      Notes notes;
      const Options joined{.mismatches = k,
                           .engine = Engine::join,
                           .isa = isa,
                           .threads = 2,
                           .observer = notes.observer()};
      CAPTURE(k);
      CHECK(distance(first, second, joined, {.sample = 700}) ==
            distance(first, second, swept, {.sample = 700}));
      CHECK(notes.have("engine join"));
      CHECK(longest_match(first, second, joined) == longest_match(first, second, swept));
    }
  }
}

}  // namespace
}  // namespace klcf::test
