// matches and find against brute force, also with pieces and buffers so small that every seam
// shows.
#include <algorithm>

#include <doctest/doctest.h>

#include "parallel/assays/genome_feed.hpp"
#include "parallel/assays/matches.hpp"
#include "tests/support/agreement.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/reference_places.hpp"

namespace klcf::test {
namespace {

/// Where two lists of rows part, or nothing.
std::string first_difference(const std::string& found, const std::string& expected) {
  if (found == expected) return "";
  const auto at =
      static_cast<std::size_t>(std::ranges::mismatch(found, expected).in1 - found.begin());
  const std::size_t line = at == 0 ? 0 : found.rfind('\n', at - 1) + 1;
  return "found\n" + found.substr(line, 200) + "\nexpected\n" + expected.substr(line, 200);
}

std::string stretches_of(const Problem& problem, std::size_t length, bool is_self,
                         const Options& how, bool is_cramped = false) {
  const Genome query = genome_of(problem.first, problem.alphabet);
  const Genome target = genome_of(problem.second, problem.alphabet);
  StretchSearch search{query, target, length, is_self};
  if (is_cramped) {
    search.capacity = 50;
    search.most_letters = target.size();
  }
  const Options options = options_for(problem, how);
  Call call(options);
  std::string rows;
  find_stretches(
      search, options, [&](const Match& match) { rows += row_of(match); }, call);
  return rows;
}

std::vector<Pattern> patterns_of(const Problem& problem) {
  std::vector<Pattern> patterns;
  for (const std::string& letters : problem.first) patterns.push_back({"p", letters});
  return patterns;
}

std::string fasta_of(const Records& records) {
  std::string text;
  for (std::size_t r = 0; r < records.size(); ++r) {
    text += '>' + std::to_string(r) + '\n' + records[r] + '\n';
  }
  return text;
}

std::string sites_of(const Problem& problem, const auto& genomes, const FindOptions& wanted,
                     const Options& how, std::optional<SiteFinder::Sizes> sizes = {}) {
  const Options options = options_for(problem, how);
  Call call(options);
  std::string rows;
  find_sites({patterns_of(problem),
              options,
              wanted,
              {[&](const Site& site) { rows += row_of(site); }},
              sizes},
             genomes, call);
  return rows;
}

/// Patterns from the genome itself, some across an origin, degenerate, reversed or palindromic.
Problem search_problem(std::uint64_t seed, std::size_t size, std::size_t most_patterns) {
  Problem problem = awkward_problem(seed, size);
  Simulator random(seed);
  const bool is_dna = problem.alphabet == Alphabet::dna;
  problem.second.back() += 'A';
  problem.first.clear();
  for (std::size_t count = 1 + random.below(most_patterns); count > 0; --count) {
    const std::string record = problem.second[random.below(problem.second.size())] + 'A';
    const std::size_t length = 1 + random.below(random.chance(0.8) ? 40 : 300);
    std::string letters = (record + record).substr(random.below(record.size()), length);
    letters = random.mutated(letters, 0.05 * static_cast<double>(random.below(3)));
    if (is_dna && random.chance(0.4)) letters = reverse_complement(letters);
    if (is_dna && random.chance(0.1)) letters += reverse_complement(letters);
    if (is_dna && random.chance(0.5)) letters = random.mutated(letters, 0.15, "RYSWKMBDHVNIn");
    problem.first.push_back(letters);
  }
  return problem;
}

FindOptions search_options(std::uint64_t seed) {
  Simulator random(~seed);
  return {.exact_start = random.chance(0.3) ? random.below(15) : 0,
          .exact_end = random.chance(0.3) ? random.below(15) : 0,
          .circular = random.chance(0.4)};
}

TEST_CASE("stretches equal the brute force's, on every engine and instruction set") {
  for (std::uint64_t seed = 0; seed < rounds_or(150); ++seed) {
    Problem problem = awkward_problem(seed, 300);
    const bool is_self = seed % 4 == 0;
    if (is_self) problem.second = problem.first;
    const std::size_t length =
        1 + Simulator(seed).below(std::min<std::size_t>(4 * problem.k + 16, 120));
    const std::string expected = reference_stretches(problem, length, is_self);
    INFO("seed ", seed, " L=", length, " ", describe(problem));
    for (const Options& how : every_engine()) {
      REQUIRE(first_difference(stretches_of(problem, length, is_self, how), expected) == "");
    }
    REQUIRE(first_difference(stretches_of(problem, length, is_self, {.threads = 3}, true),
                             expected) == "");
  }
}

TEST_CASE("stretches of relatives with repeats") {
  for (std::uint64_t seed = 0; seed < rounds_or(150) / 50; ++seed) {
    Simulator random(seed);
    const std::string first = random.genome_with_repeats(4000);
    const Problem problem{{first}, {random.evolved(first, {0.04, 0.003, 2})}, 1 + 4 * (seed % 3)};
    const std::size_t length = 30 + 35 * (seed % 3);
    const std::string expected = reference_stretches(problem, length, false);
    REQUIRE(expected.size() > 100);
    for (const Options& how : vector_engines()) {
      REQUIRE(first_difference(stretches_of(problem, length, false, how), expected) == "");
    }
  }
}

TEST_CASE("stretches of near copies, whose matches are walked in parts") {
  for (std::uint64_t seed = 0; seed < rounds_or(150) / 30; ++seed) {
    Simulator random(seed);
    const std::string first = random.letters(3000);
    std::string second = random.mutated(first, 0.001);
    for (int breaks = 0; breaks < 3; ++breaks) {
      second.replace(random.below(2900), 60, random.letters(60));
    }
    const Problem problem{{first}, {second}, seed % 4};
    const std::size_t length = 20 + random.below(100);
    const std::string expected = reference_stretches(problem, length, false);
    REQUIRE(!expected.empty());
    for (const Options& how : vector_engines()) {
      REQUIRE(first_difference(stretches_of(problem, length, false, how), expected) == "");
    }
  }
}

TEST_CASE("sites equal the brute force's, on every engine and instruction set") {
  for (std::uint64_t seed = 0; seed < rounds_or(150); ++seed) {
    const Problem problem = search_problem(seed, 900, 6);
    const FindOptions wanted = search_options(seed);
    const std::vector genomes{genome_of(problem.second, problem.alphabet)};
    // A Genome keeps no more of a wildcard than that it is one.
    Problem kept = problem;
    for (std::size_t r = 0; r < kept.second.size(); ++r) {
      const Record& record = genomes[0].records()[r];
      kept.second[r] = genomes[0].letters(record.offset, record.length);
    }
    const std::string expected = reference_sites(kept, wanted);
    INFO("seed ", seed, " ", describe(problem));
    for (const Options& how : every_engine()) {
      REQUIRE(first_difference(sites_of(problem, genomes, wanted, how), expected) == "");
    }
    REQUIRE(first_difference(sites_of(problem, genomes, wanted, {.threads = 3}, {{700, 20, 2}}),
                             expected) == "");
  }
}

TEST_CASE("a file is searched as it is read, and its sites keep their IUPAC letters") {
  for (std::uint64_t seed = 0; seed < rounds_or(150) / 3; ++seed) {
    Problem problem = search_problem(seed, 20'000, 30);
    if (problem.alphabet == Alphabet::bytes) continue;
    problem.k %= 7;
    std::erase(problem.second, "");
    std::erase_if(problem.first,
                  [&](const std::string& p) { return p.size() < 3 * problem.k + 6; });
    if (problem.first.empty()) continue;
    const FindOptions wanted = search_options(seed);
    Folder folder;
    const CollectionFiles files{.inputs = {{folder.write("genome.fa", fasta_of(problem.second))}},
                                .read = {.alphabet = problem.alphabet}};
    const std::string expected = reference_sites(problem, wanted);
    INFO("seed ", seed, " ", describe(problem));
    REQUIRE(first_difference(sites_of(problem, files, wanted, {}), expected) == "");
    REQUIRE(first_difference(
                sites_of(problem, files, wanted, {.engine = Engine::seed}, {{3000, 500, 3}}),
                expected) == "");
  }
}

TEST_CASE("a pattern of 10,000 letters beside one of 12") {
  Simulator random(1);
  const std::string genome = random.letters(30'000);
  const Problem problem{{reverse_complement(random.mutated(genome.substr(15'000, 10'000), 0.0003)),
                         genome.substr(7, 12)},
                        {genome},
                        4};
  const std::string expected = reference_sites(problem, {});
  CHECK(expected.find(":15000-25000-") != std::string::npos);
  CHECK(first_difference(sites_of(problem, std::vector{genome_of({genome})}, {}, {}), expected) ==
        "");
}

TEST_CASE("counts come for every genome and pattern, also without a hit") {
  std::string rows;
  count_sites({{"p", "GATTACA"}, {"q", "CCCCCCC"}},
              {Genome("a", "GATTACATGTAATGA"), Genome("b", "AC"), Genome("c", "CCCCACC")},
              [&](const SiteCount& count) {
                rows += std::string(count.genome) + std::to_string(count.hits) +
                        (count.fewest_mismatches ? std::to_string(*count.fewest_mismatches) : ".") +
                        ' ';
              },
              {.mismatches = 1});
  CHECK(rows == "a20 a0. b0. b0. c0. c11 ");
}

TEST_CASE("a flood of rows is announced before the first of them") {
  const Genome genome("g", Simulator(1).letters(300'000));
  std::string warning;
  const Options options{.observer = {.warning = [&](std::string_view text) { warning = text; }}};
  const auto stop = [](const Match&) { throw Error("enough"); };
  CHECK(error_of([&] { for_each_repeat(genome, stop, options, {.min_length = 12}); }) == "enough");
  CHECK(warning.find("--min-length") != std::string::npos);
}

}  // namespace
}  // namespace klcf::test
