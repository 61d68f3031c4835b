// One pass for both directions, from its plan to the windows that it leaves. KLCF_STRESS_ROUNDS
// sets the number of rounds.

#include <map>
#include <numeric>

#include <doctest/doctest.h>

#include "parallel/exact/one_pass.hpp"
#include "parallel/exact/rungs.hpp"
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
  std::map<Engine, std::size_t> cases;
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
        cases[engine] +=
            notes.have(engine == Engine::join ? "engine join" : "engine sweep") ? 1 : 0;
      }
    }
  }
  // A pass needs a record as long as its window, and the join needs DNA.
  MESSAGE(cases[Engine::sweep], " cases took a sweep, and ", cases[Engine::join], " a join");
  for (const auto& [engine, count] : cases) {
    CHECK(count > 4 * rounds_or(25) * system_info().isas.size());
  }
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

TEST_CASE("relatives take a pass with a stranger, and inherit where that saves more") {
  Simulator random(3);
  std::vector<Genome> genomes;
  for (const double divergence : {0.0002, 0.0002, 0.008}) {
    const std::string ancestor = random.letters(17'000);
    for (int i = 0; i < 4; ++i) {
      genomes.push_back(genome_of({random.mutated(ancestor, divergence)}));
    }
  }
  genomes.push_back(genome_of({random.letters(17'000)}));
  const auto means = [](const std::vector<Genome>& some, const Options& options) {
    std::vector<std::array<double, 2>> all;
    for_each_distance(
        Collection(some),
        [&](std::size_t, std::size_t, const Distance& found) { all.push_back(found.mean_lengths); },
        options);
    return all;
  };
  CHECK(means(genomes, {.threads = 3}) == means(genomes, {.engine = Engine::seed}));

  // One pass for each of the near copies, and none for a way back.
  genomes.erase(genomes.begin() + 4, genomes.end() - 1);
  Notes notes;
  means(genomes, {.mismatches = 20, .observer = notes.observer()});
  CHECK(notes.have(": 68000 windows"));
}

TEST_CASE("the first round of many samples settles most of them, as their pilot has it") {
  const Genome genome = genome_of({Simulator(4).letters(2'000'000)});
  for (const Isa isa : system_info().isas) {
    const PreparedTarget target(Target(genome.text(), Strands::both),
                                {.mismatches = 20, .isa = isa});
    const Agreement agreement(target.target().composition(), target.target().composition());
    const auto first_rung = [&](std::span<const Position> pilot) {
      return RungPlanner(target, agreement, {200'000, 400, pilot}).rungs().front();
    };
    CHECK(agreement.open_share(first_rung({}), 20, target.text().size()) < 0.5);
    const std::vector<Position> shorter(128, target.chance_length(100));
    CHECK(first_rung(shorter) <= shorter[0]);
  }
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
