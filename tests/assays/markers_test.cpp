// Repeats, many targets and markers, against the brute force. KLCF_STRESS_ROUNDS sets the rounds.
#include <algorithm>
#include <cmath>

#include <doctest/doctest.h>

#include "tests/support/agreement.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

/// Every engine on every instruction set, and some on several threads.
std::vector<Options> marker_ways() {
  std::vector<Options> ways = every_engine();
  ways.push_back({.threads = 3});
  return ways;
}

Collection collection_of(const std::vector<Records>& genomes, Alphabet alphabet) {
  std::vector<Genome> made;
  made.reserve(genomes.size());
  for (const Records& records : genomes) {
    made.push_back(genome_of(records, alphabet, "g" + std::to_string(made.size())));
  }
  return Collection(made);
}

/// Relatives of a problem's inputs, each with a few changes.
std::vector<Records> relatives_of(const Problem& problem, Simulator& random, std::size_t count,
                                  double rate) {
  std::vector<Records> genomes;
  while (genomes.size() < count) {
    Records& records = genomes.emplace_back(random.chance(0.7) ? problem.first : problem.second);
    for (std::string& letters : records) letters = random.mutated(letters, rate);
  }
  return genomes;
}

TEST_CASE("a genome against itself has the brute force's statistics and longest repeat") {
  for (std::uint64_t seed = 0; seed < 8 * rounds_or(25); ++seed) {
    Problem problem = awkward_problem(7'000'000 + seed, seed % 20 == 0 ? 700 : 3 + seed % 90);
    if (seed % 3 != 0) {
      problem.first.insert(problem.first.end(), problem.second.begin(), problem.second.end());
    }
    problem.second = problem.first;
    problem.is_self = true;
    INFO("seed ", seed, " ", describe(problem));
    const Genome genome = genome_of(problem.first, problem.alphabet);
    const Reference reference(problem);
    const MatchingStatistics statistics = reference.statistics(varied(seed));
    const Match longest = reference.longest();
    for (const Options& way : marker_ways()) {
      CAPTURE(way.engine);
      REQUIRE(repeat_statistics(genome, options_for(problem, way), varied(seed)) == statistics);
      REQUIRE(longest_repeat(genome, options_for(problem, way)) == longest);
    }
  }
}

TEST_CASE(
    "the engines agree on the repeats of a larger genome, and with the brute force in places") {
  Simulator random(5);
  const Problem problem{{random.genome_with_repeats(90'000), random.genome_with_repeats(200'000)}};
  const Genome genome = genome_of(problem.first);
  for (const std::size_t k : {1, 4}) {
    const Reference reference(
        {.first = problem.first, .second = problem.first, .k = k, .is_self = true});
    const MatchingStatistics found =
        repeat_statistics(genome, {.mismatches = k}, {.witness = true});
    for (const Engine engine : {Engine::seed, Engine::join}) {
      CHECK(repeat_statistics(genome, {.mismatches = k, .engine = engine, .threads = 1}).lengths ==
            found.lengths);
    }
    CHECK(longest_repeat(genome, {.mismatches = k}).length == std::ranges::max(found.lengths));
    for (Position p = 0; p < 90'000; p += 7001) {
      const Match match = reference.at(0, p);
      CHECK(std::pair(found[p], found.witnesses[p]) == std::pair(match.length, match.second));
    }
  }
}

TEST_CASE("many targets give the best of each, and the first genome wins a tie") {
  for (std::uint64_t seed = 0; seed < 4 * rounds_or(25); ++seed) {
    Problem problem = awkward_problem(8'000'000 + seed, seed % 20 == 0 ? 600 : 90);
    Simulator random(seed);
    const std::vector<Records> targets = relatives_of(problem, random, 1 + seed % 5, 0.15);
    const StatisticsOptions wanted = varied(seed);
    MatchingStatistics best;
    std::vector<std::uint32_t> genomes;
    for (std::uint32_t g = 0; g < targets.size(); ++g) {
      problem.second = targets[g];
      const MatchingStatistics one = Reference(problem).statistics(wanted);
      if (g == 0) {
        std::tie(best, genomes) = std::pair(one, std::vector<std::uint32_t>(one.witnesses.size()));
      }
      for (std::size_t j = 0; j < one.size(); ++j) {
        if (one[j] <= best[j]) continue;
        best.lengths[j] = one[j];
        if (wanted.witness) {
          std::tie(best.witnesses[j], genomes[j]) = std::pair(one.witnesses[j], g);
        }
      }
    }
    INFO("seed ", seed, " ", describe(problem));
    const Collection collection = collection_of(targets, problem.alphabet);
    for (const Options& way : marker_ways()) {
      const CollectionStatistics found =
          collection_statistics(genome_of(problem.first, problem.alphabet), collection,
                                options_for(problem, way), wanted);
      REQUIRE(found.statistics == best);
      REQUIRE(found.genomes == genomes);
    }
  }
}

/// The definition, where lengths(genome, k, is_self) gives the first target's statistics.
std::vector<MarkerRegion> plain_markers(const std::vector<Records>& targets,
                                        const std::vector<Records>& excluded,
                                        const Problem& problem, const MarkerOptions& wanted,
                                        const auto& lengths) {
  const Genome first = genome_of(targets[0], problem.alphabet);
  std::vector<std::size_t> holders(first.size());
  std::vector<std::size_t> others(first.size());
  const auto count = [&](std::vector<std::size_t>& counts, const MatchingStatistics& found) {
    for (std::size_t j = 0; j < found.size(); ++j) counts[j] += found[j] >= wanted.length ? 1 : 0;
  };
  for (const Records& target : targets) {
    count(holders, lengths(target, wanted.target_mismatches, false));
  }
  for (const Records& other : excluded) count(others, lengths(other, problem.k, false));
  if (wanted.once) count(others, lengths(targets[0], problem.k, true));
  const MatchingStatistics without_n = lengths(targets[0], 0, false);

  std::vector<MarkerRegion> regions;
  for (const Record& record : first.records()) {
    bool goes_on = false;
    for (Position p = 0; p < record.length; ++p) {
      const Position j = record.offset + p;
      const bool is_marker = without_n[j] >= wanted.length && others[j] == 0 &&
                             static_cast<double>(holders[j]) >=
                                 wanted.min_targets * static_cast<double>(targets.size());
      if (is_marker && !goes_on) regions.push_back({record.name, p});
      if (is_marker) regions.back().end = p + static_cast<Position>(wanted.length);
      goes_on = is_marker;
    }
  }
  std::erase_if(regions,
                [&](const MarkerRegion& r) { return r.end - r.start < wanted.min_length; });
  for (MarkerRegion& r : regions) {
    r.letters =
        first.letters(first.records()[std::stoul(r.record)].offset + r.start, r.end - r.start);
  }
  return regions;
}

TEST_CASE("markers are those of the brute force") {
  std::size_t regions = 0;
  for (std::uint64_t seed = 0; seed < 6 * rounds_or(25); ++seed) {
    Problem problem = awkward_problem(9'000'000 + seed, seed % 20 == 0 ? 600 : 120);
    Simulator random(seed);
    if (seed % 7 != 0) problem.k %= 4;
    std::vector<Records> targets = relatives_of(problem, random, seed % 4, 0.02);
    targets.insert(targets.begin(), problem.first);
    const std::vector<Records> excluded = relatives_of(problem, random, seed % 3, 0.3);
    const MarkerOptions wanted{1 + random.below(24), seed % 5 / 3, seed % 2 == 0 ? 0.5 : 1,
                               excluded.empty() || seed % 5 == 0, seed % 4 == 0 ? 20U : 0U};
    const auto plain = plain_markers(
        targets, excluded, problem, wanted, [&](const Records& other, std::size_t k, bool is_self) {
          return Reference({problem.first, other, k, problem.alphabet, problem.strands, is_self})
              .statistics();
        });
    regions += plain.size();
    INFO("seed ", seed, " ", describe(problem));
    for (const Options& way : marker_ways()) {
      REQUIRE(find_markers(collection_of(targets, problem.alphabet),
                           collection_of(excluded, problem.alphabet), options_for(problem, way),
                           wanted) == plain);
    }
  }
  CHECK(regions > 2 * rounds_or(25));
}

TEST_CASE("markers of genomes that are cut into parts are those of a loop over the statistics") {
  Simulator random(9);
  const std::string ancestor = random.genome_with_repeats(300'000);
  const auto strain = [&](double rate) {
    return Records{random.evolved(ancestor, {rate, rate / 10, 2, 0.2})};
  };
  const std::vector<Records> targets{strain(0.002), strain(0.01), strain(0.02)};
  const std::vector<Records> excluded{strain(0.1), {random.letters(200'000)}, strain(0.2)};
  const Genome first = genome_of(targets[0]);
  const MarkerOptions wanted{.length = 22, .once = true};
  const auto plain = plain_markers(
      targets, excluded, {.k = 3}, wanted, [&](const Records& other, std::size_t k, bool is_self) {
        return is_self ? repeat_statistics(first, {k})
                       : matching_statistics(first, genome_of(other), {k});
      });
  CHECK(plain.size() > 100);
  for (const Engine engine : {Engine::automatic, Engine::seed, Engine::join}) {
    CHECK(find_markers(collection_of(targets, Alphabet::dna),
                       collection_of(excluded, Alphabet::dna), {.mismatches = 3, .engine = engine},
                       wanted) == plain);
  }
}

TEST_CASE("a few windows get a sparse index of a large genome, which loses no match") {
  Simulator random(10);
  const std::vector<Records> targets{{random.letters(6000)}};
  const Genome first = genome_of(targets[0]);
  const auto relative = [&](double rate) { return random.mutated(targets[0][0], rate); };
  // The second is the closer one, and so is asked first.
  const std::vector<Records> excluded{
      {random.letters(1'100'000) + relative(0.25), reverse_complement(relative(0.2))},
      {relative(0.02).substr(0, 2000)}};
  for (const auto& [k, length] : {std::pair<std::size_t, std::size_t>(1, 18), {3, 25}, {5, 40}}) {
    const MarkerOptions wanted{.length = length};
    const auto plain = plain_markers(targets, excluded, {.k = k}, wanted,
                                     [&](const Records& other, std::size_t most, bool) {
                                       return matching_statistics(first, genome_of(other), {most});
                                     });
    CHECK(plain.size() > 10);
    CHECK(find_markers(collection_of(targets, Alphabet::dna),
                       collection_of(excluded, Alphabet::dna), {.mismatches = k}, wanted) == plain);
  }
}

TEST_CASE(
    "small excluded genomes, which are searched together, remove what they do as one genome") {
  Simulator random(5);
  const std::string letters = random.letters(80'000);
  std::vector<Genome> apart;
  Records parts;
  // Each ends where the next begins, and no window may run from one into the next.
  for (std::size_t start = 0; start < 70'000; start += 1000) {
    parts.push_back(random.mutated(letters.substr(start, 1000), 0.02));
    apart.emplace_back(std::to_string(start), parts.back());
  }
  const auto starts_against = [&](const std::vector<Genome>& excluded) {
    std::vector<std::size_t> starts;
    for (const MarkerRegion& region : find_markers(Collection(std::vector{Genome("t", letters)}),
                                                   Collection(excluded), {.mismatches = 2})) {
      starts.push_back(region.start);
    }
    return starts;
  };
  CHECK(starts_against(apart).size() >= 70);
  CHECK(starts_against(apart) == starts_against({genome_of(parts)}));
}

}  // namespace
}  // namespace klcf::test
