// All-vs-all runs: their values, and that blocks, shards and stores never change them.
#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include <doctest/doctest.h>

#include "parallel/dist/shards.hpp"
#include "tests/support/agreement.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

using Results = std::vector<std::tuple<std::size_t, std::size_t, Distance>>;

DistanceSink into(Results& results) {
  return [&](std::size_t i, std::size_t j, const Distance& distance) {
    results.emplace_back(i, j, distance);
  };
}

Results results_of(const Collection& collection, const Options& options = {},
                   const DistanceOptions& wanted = {}) {
  Results results;
  for_each_distance(collection, into(results), options, wanted);
  return results;
}

std::vector<Genome> family(std::size_t count, std::size_t size) {
  Simulator random(size);
  const std::string ancestor = random.letters(size);
  std::vector<Genome> genomes;
  while (genomes.size() < count) {
    const std::string letters =
        random.evolved(ancestor.substr(random.below(size / 2)), {0.03, 0.002});
    const std::size_t cut = random.below(letters.size());
    genomes.push_back(genome_of({letters.substr(0, cut), letters.substr(cut)}, Alphabet::dna,
                                "g" + std::to_string(genomes.size())));
  }
  return genomes;
}

/// Runs, and returns what the run says of its store and its engines.
std::string notes_of(const Collection& collection, const DistanceOptions& wanted,
                     Results& results) {
  std::string notes;
  results = results_of(
      collection, {.observer = {.note = [&](std::string_view note) { notes += note; }}}, wanted);
  return notes;
}

TEST_CASE("the acs distance follows its definition") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Problem problem = awkward_problem(seed, 150);
    INFO(describe(problem));
    const Genome first = genome_of(problem.first, problem.alphabet);
    const Genome second = genome_of(problem.second, problem.alphabet);
    const Position longest = Reference(problem).longest().length;
    const std::vector<Options> ways = every_engine();
    const Distance found = distance(first, second, options_for(problem, ways[seed % ways.size()]));
    CHECK(found.longest == longest);
    CHECK((longest == 0
               ? std::isnan(found.value)
               : found.value == doctest::Approx(reference_distance(problem)).epsilon(1e-12)));
    if (longest == 0) continue;
    CHECK(distance(first, second, options_for(problem), {.sample = 1000}) == found);
    for (const std::size_t sample : {0, 5})
      CHECK(distance(first, first, options_for(problem), {.sample = sample}).value == 0);
  }
}

TEST_CASE("a pair's value depends only on that pair and the options") {
  for (const Measure measure : {Measure{}, Measure{.sample = 100}, Measure{Metric::jc}}) {
    for (const std::size_t size : {600, 30'000}) {
      const std::vector<Genome> genomes = family(size < 1000 ? 40 : 5, size);
      const Results all = results_of(Collection(genomes), {.threads = 3}, {measure});
      REQUIRE(all.size() == genomes.size() * (genomes.size() - 1) / 2);
      for (const auto& [i, j, found] : all)
        CHECK(found == distance(genomes[i], genomes[j], {.threads = 1}, measure));
      for (const Engine engine : {Engine::scalar, Engine::queue, Engine::bitslice, Engine::seed}) {
        if (engine != Engine::scalar || size < 1000)
          CHECK(distance(genomes[0], genomes[1], {.engine = engine}, measure) ==
                std::get<2>(all[0]));
      }
    }
  }
}

TEST_CASE("many samples are exact, whether they get anchors or rounds of their own") {
  Simulator random(1);
  const std::string ancestor = random.genome_with_repeats(120'000);
  const Genome first("a", ancestor);
  for (const double rate : {0.005, 0.18}) {
    const Genome second("b", random.evolved(ancestor, {rate, rate / 20}));
    CHECK(distance(first, second, {}, {.sample = 150'000}) == distance(first, second));
    CHECK(distance(first, second, {}, {.sample = 10'000}) ==
          distance(first, second, {.engine = Engine::bitslice}, {.sample = 10'000}));
  }
}

TEST_CASE("more genomes than one block holds") {
  const std::vector<Genome> genomes = family(530, 40);
  const Results all = results_of(Collection(genomes), {.mismatches = 1});
  REQUIRE(all.size() == 530 * 529 / 2);
  CHECK(std::ranges::is_sorted(
      all, {}, [](const auto& row) { return std::pair(std::get<0>(row), std::get<1>(row)); }));
  for (std::size_t at = all.size() - 1; at < all.size(); at -= 101) {
    const auto& [i, j, found] = all[at];
    CHECK(found == distance(genomes[i], genomes[j], {.mismatches = 1}));
  }
}

TEST_CASE("little memory changes nothing, whether genomes are read again or set aside") {
  Folder folder;
  Simulator random(1);
  const std::string ancestor = random.letters(60'000);
  std::string all;
  for (int i = 10; i < 24; ++i) {
    const std::string record =
        ">" + std::to_string(i) + "\n" + random.mutated(ancestor, 0.01) + '\n';
    folder.write("each/" + std::to_string(i), record);
    all += record;
  }
  const Collection reread({.inputs = {{folder / "each"}}, .memory = 1 << 20});
  const Collection spilled(
      {.inputs = {{folder.write("all.fa", all)}}, .per_record = true, .memory = 4 << 20});
  for (const Measure measure : {Measure{}, Measure{.sample = 500}}) {
    const std::string refusal = error_of([&] {
      results_of(reread, {.threads = 1}, {measure, 1 << 20});
    });
    REQUIRE(refusal.starts_with("this run needs at least "));
    const Results roomy = results_of(reread, {}, {measure});
    for (std::size_t memory = (std::stoul(refusal.substr(24)) - 2) << 20, runs = 0; runs < 3;
         memory += 200'000) {
      Results tight;
      if (error_of([&] {
            tight = results_of(spilled, {.threads = 1}, {measure, memory});
          }) != "no error") {
        continue;
      }
      CHECK(tight == roomy);
      ++runs;
    }
  }
  folder.write("each/23", ">23\nACGT\n");
  folder.write("each/22", ">22\nACGT\n");
  CHECK(error_of([&] { results_of(reread); }).ends_with("changed during the run; start it again"));
}

TEST_CASE("queries meet the inputs only") {
  const std::vector<Genome> genomes = family(5, 500);
  const Results found =
      results_of(Collection({genomes[2], genomes[3], genomes[4]}, {genomes[0], genomes[1]}));
  Results expected = results_of(Collection(genomes));
  std::erase_if(expected,
                [](const auto& row) { return std::get<0>(row) > 1 || std::get<1>(row) < 2; });
  CHECK(found == expected);
}

TEST_CASE("shards hold every pair once, cost the same, and need few genomes") {
  for (const auto& [count, queries, shards] :
       {std::tuple(1, 0, 3), {5, 0, 20}, {27, 0, 4}, {40, 3, 7}, {400, 0, 50}, {400, 150, 16}}) {
    Run run{{}, {{}, {}, static_cast<Member>(queries)}, static_cast<std::size_t>(shards)};
    Simulator random(1);
    for (int i = 0; i < count; ++i) {
      run.roster.entries.push_back({{}, static_cast<Position>(100 + random.below(1000))});
    }
    const PairCosts pair_costs(run);
    std::set<std::pair<Member, Member>> pairs;
    std::multiset<double> costs;
    for (const std::vector<Region>& regions : shard_regions(run, pair_costs)) {
      double cost = 0;
      std::set<Member> loaded;
      for (const Region& region : regions) {
        for (Member i = region.rows.start; i < region.rows.end; ++i) {
          for (Member j = region.columns.start; j < region.columns.end; ++j) {
            loaded.insert({i, j});
            if (!region.contains(i, j)) continue;
            REQUIRE(pairs.emplace(i, j).second);
            cost += pair_costs.of_query(i) + pair_costs.of_query(j);
          }
        }
      }
      costs.insert(cost);
      if (shards == 50) CHECK(loaded.size() < 150);
    }
    CHECK(pairs.size() == (queries > 0 ? queries * (count - queries) : count * (count - 1) / 2));
    CHECK(*costs.rbegin() - *costs.begin() <= 4 * 1100);
  }
}

TEST_CASE("merged shards give the single run's results") {
  const std::vector<Genome> genomes = family(13, 800);
  for (const Collection& collection :
       {Collection(genomes), Collection(genomes, {genomes[3], genomes[5]})}) {
    for (const Measure measure : {Measure{}, Measure{.sample = 50}, Measure{Metric::ani}}) {
      const Folder folder;
      std::vector<std::filesystem::path> stores;
      for (std::size_t shard = 5; shard > 0; --shard) {
        stores.push_back(folder / std::to_string(shard % 4));  // Shards 1 and 5 share a store.
        results_of(collection, {}, {measure, 0, stores.back(), {shard, 5}});
      }
      Results merged;
      MergedStores(stores).for_each_distance(into(merged), {}, 20'000);
      CHECK(merged == results_of(collection, {}, {measure}));
    }
  }
}

TEST_CASE("merge names missing shards, and refuses stores of another run") {
  const Folder folder;
  const Collection collection(family(6, 300));
  results_of(collection, {}, {.store = folder / "a", .shard = {2, 4}});
  const auto refusal = [&] {
    return error_of([&] { MergedStores({folder / "a", folder / "b"}); });
  };
  results_of(collection, {}, {.store = folder / "b", .shard = {3, 4}});
  CHECK(refusal().starts_with("missing or unfinished: shard 1/4, 4/4;"));
  results_of(collection, {.mismatches = 2}, {.store = folder / "b", .shard = {3, 4}});
  CHECK(refusal().find("different options: -k 5 ") != std::string::npos);
  results_of(Collection(family(7, 300)), {}, {.store = folder / "b", .shard = {3, 4}});
  CHECK(refusal().find("different genomes") != std::string::npos);
}

TEST_CASE("a store resumes, extends, and never serves a changed genome") {
  const Folder folder;
  const DistanceOptions stored{.store = folder / "s.db"};
  std::vector<Genome> genomes = family(6, 20'000);
  int polls = 0;
  CHECK_THROWS_AS(
      results_of(Collection(genomes),
                 {.threads = 1, .observer = {.cancelled = [&] { return ++polls > 40; }}}, stored),
      Cancelled);
  Results found;
  const std::string resumed = notes_of(Collection(genomes), stored, found);
  CHECK(resumed.find("holds 0 ") == std::string::npos);
  CHECK(resumed.find("holds 30 ") == std::string::npos);
  CHECK(found == results_of(Collection(genomes)));
  CHECK(notes_of(Collection(genomes), stored, found).ends_with("nothing was left to prove"));

  genomes[1] = Genome(genomes[1].name(), Simulator(9).letters(genomes[1].size()));
  genomes.emplace_back("new", Simulator(10).letters(3000));
  CHECK(notes_of(Collection(genomes), stored, found).find("holds 20 results") != std::string::npos);
  CHECK(found == results_of(Collection(genomes)));
}

}  // namespace
}  // namespace klcf::test
