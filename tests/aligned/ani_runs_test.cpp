// The screen, clusters, and that memory, shards and stores never change a result.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <thread>

#include <doctest/doctest.h>

#include "core/aligned/screen/sketch_index.hpp"
#include "core/storage/store/sqlite.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/identities.hpp"

namespace klcf::test {
namespace {

/// How many pairs a call computes, by its own account.
std::size_t pairs_aligned(const std::function<void(const Options&)>& call) {
  std::size_t count = ~std::size_t{0};
  call({.observer = {.note = [&](std::string_view note) {
          if (note.starts_with("aligned ")) count = std::stoul(std::string(note.substr(8)));
        }}});
  return count;
}

std::size_t pairs_aligned(const std::vector<Genome>& genomes, const AniOptions& wanted) {
  return pairs_aligned(
      [&](const Options& options) { identities_of(Collection(genomes), wanted, options); });
}

TEST_CASE("a shared microsatellite passes no pair through the screen") {
  Simulator random(3);
  std::vector<Genome> genomes;
  for (std::size_t i = 0; i < 200; ++i) {
    const std::string_view unit = std::array{"AC", "AAG", "AGAT", "AATGG"}[i % 4];
    genomes.emplace_back(std::to_string(i), random.letters(2000) + simulation::repeated(unit, 66) +
                                                random.letters(2000));
  }
  CHECK(pairs_aligned(genomes, {}) < 50);  // Of 4,900 that share one.
}

TEST_CASE("the screen keeps the pairs that pass, and spares most of the others") {
  std::vector<Genome> genomes = strains(1, 40, 8, 20'000, 0.35);
  for (const Genome& more : strains(2, 6, 2, 250'000, 0.15)) genomes.push_back(more);
  Simulator random(1);  // A plasmid, and a chromosome that has taken it up.
  const std::string plasmid = random.letters(4000);
  genomes.emplace_back("plasmid", random.mutated(plasmid, 0.03));
  genomes.emplace_back("host", random.letters(400'000) + plasmid);
  const Identities all = identities_of(Collection(genomes), {.all = true});
  for (const Thresholds& thresholds : {Thresholds{80, 0.15},
                                       {70, 0.3},
                                       {95, 0.5},
                                       {60, 0.1},
                                       {90, 0},
                                       {.min_total_ani = 70},
                                       {.min_total_ani = 30},
                                       {80, 0.15, {}, 2000}}) {
    const Identities expected = passing(all, thresholds);
    CHECK(expected.contains({46, 47}) == !thresholds.min_total_ani);
    CHECK(identities_of(Collection(genomes), {thresholds}) == expected);
  }
  CHECK(pairs_aligned(genomes, {}) < all.size() / 3);

  const std::vector<Genome> queries(genomes.begin(), genomes.begin() + 7);
  Identities expected = passing(all, {80, 0.15});
  std::erase_if(expected,
                [](const auto& row) { return row.first.first >= 7 || row.first.second < 7; });
  CHECK(identities_of(Collection({genomes.begin() + 7, genomes.end()}, queries), {}) == expected);
  CHECK(identities_of(Collection({genomes[47], genomes[0]}, {genomes[46]}), {}).size() == 1);
  CHECK(identities_of(Collection({genomes[46], genomes[0]}, {genomes[47]}), {}).size() == 1);
}

TEST_CASE(
    "a batch of lookups finds what the sieve does for each pair, in small and large families") {
  const Sieve sieve = Sieve::of({80, 0.15}).value();  // NOLINT(bugprone-unchecked-optional-access)
  constexpr Position size = 3000;
  Simulator random(1);
  std::vector<Sketch> sketches;
  for (const std::size_t family : {1, 2, 12, 3, 1}) {
    const std::string ancestor = random.letters(size);
    for (std::size_t i = 0; i < family; ++i) {
      const Genome genome("g", random.mutated(ancestor, i % 3 == 2 ? 0.2 : 0.005));
      sketches.push_back(sketch_of(DoubleStrand(genome.text()), sieve.weight(), sieve.limit(size)));
    }
  }
  SketchIndex index(sieve, std::vector(sketches.size(), size), sketches.size() * size);
  std::vector<SketchIndex::Query> queries;
  for (std::uint32_t g = 0; g < sketches.size(); ++g) {
    index.add(g, sketches[g].words);
    queries.push_back({sketches[g].words, size, g});
  }
  index.finish(in_order);
  std::vector found = index.relatives(queries);
  for (std::uint32_t g = 0; g < sketches.size(); ++g) {
    std::vector<std::uint32_t> expected;
    for (std::uint32_t other = 0; other < g; ++other) {
      if (sieve.passes(sketches[g].words, sketches[other].words, sieve.bar(size))) {
        expected.push_back(other);
      }
    }
    std::ranges::sort(found[g]);
    CHECK(found[g] == expected);
  }
  CHECK(found[13].size() >= 7);
}

TEST_CASE("whether a pair is listed depends on that pair alone, also where the screen misses it") {
  // Each pair shares only scattered short pieces, which align but leave the sketches few words.
  Simulator random(6);
  std::vector<Genome> genomes;
  for (std::size_t i = 0; i < 40; ++i) {
    const std::string own = random.letters(6000);
    const std::string shared =
        i % 4 == 0 ? simulation::repeated("ACGTT", 1500) : random.letters(1000 + 5 * i);
    genomes.emplace_back("a", own + shared);
    genomes.emplace_back("b", random.mutated(shared, 0.25 * static_cast<double>(i % 4 != 0)) +
                                  random.letters(3000 << i % 5));
  }
  const Identities together = identities_of(Collection(genomes), {});
  std::size_t missed = 0;
  for (const auto& [pair, identity] :
       passing(identities_of(Collection(genomes), {.all = true}), {80, 0.15})) {
    const Identities alone =
        identities_of(Collection(std::vector{genomes[pair.first], genomes[pair.second]}), {});
    CHECK(alone.size() == together.count(pair));
    missed += 1 - alone.size();
  }
  CHECK(missed > 0);
  CHECK(together.size() > 10);
}

TEST_CASE("N counts neither in the screen nor towards being a representative") {
  Simulator random(7);
  const std::string whole = random.letters(30'000);
  std::vector<Genome> genomes{{"whole", whole},
                              {"padded", whole.substr(0, 25'000) + std::string(9000, 'N')}};
  while (genomes.size() < 30) {
    const std::size_t start = random.below(27'000);
    genomes.emplace_back("thin", std::string(30'000, 'N').replace(start, 3000, whole, start, 3000));
  }
  while (genomes.size() < 200) genomes.emplace_back("other", random.letters(20'000));
  const std::vector<Membership> groups = cluster(Collection(genomes), {}, {{99, 0.9}});
  CHECK(std::ranges::count(groups, 0, &Membership::representative) == 30);
  CHECK(std::ranges::count_if(identities_of(Collection(genomes), {{99, 0.9}}),
                              [](const auto& row) { return row.first.first == 0; }) == 29);
}

TEST_CASE("single linkage of an outbreak aligns no more than all pairs") {
  Simulator random(8);
  std::vector<std::string> letters{random.letters(4000)};
  std::vector<Genome> genomes;
  while (genomes.size() < 300) {
    genomes.emplace_back("g",
                         letters.emplace_back(simulation::substituted(
                             random, letters[random.below(letters.size())], 4 + random.below(4))));
  }
  CHECK(pairs_aligned([&](const Options& options) {
          cluster(Collection(genomes), options, {{.max_snps = 5}, Linkage::single});
        }) <= 300 * 299 / 2);
}

TEST_CASE("each query gets its best hits first, or a row that says there is none") {
  const std::vector<Genome> genomes = strains(9, 12, 2, 5000, 0.05);
  const Collection collection({genomes.begin() + 1, genomes.end()},
                              {{"stranger", Simulator(1).letters(3000)}, genomes[0]});
  std::vector<double> best;
  for (const auto& [pair, identity] : identities_of(collection, {})) best.push_back(identity.ani);
  std::ranges::sort(best, std::greater());
  std::vector<double> found;
  for_each_identity(collection,
                    [&](std::size_t query, std::size_t other, const Identity& identity) {
                      CHECK((other == no_genome) == (query == 0));
                      found.push_back(query == 0 ? -1 : identity.ani);
                    },
                    {}, {.top = 3});
  CHECK(found == std::vector{-1.0, best.at(0), best.at(1), best.at(2)});
}

TEST_CASE("little memory changes neither pairs nor clusters") {
  const Collection collection(strains(3, 90, 9, 60'000, 0.08));
  const std::string refusal = error_of([&] { identities_of(collection, {.memory = 1 << 20}); });
  REQUIRE(refusal.starts_with("this run needs at least "));
  const std::size_t tight = (std::stoul(refusal.substr(24)) + 1) << 20;
  CHECK(identities_of(collection, {.memory = tight}) == identities_of(collection, {}));
  for (const Linkage linkage : {Linkage::greedy, Linkage::single}) {
    CHECK(cluster(collection, {}, {.linkage = linkage, .memory = tight}) ==
          cluster(collection, {}, {.linkage = linkage}));
  }
}

TEST_CASE("clusters equal their definition over every pair") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    INFO("seed ", seed);
    Simulator random(seed);
    std::vector<Genome> genomes = seed == 0 && !is_sanitized
                                      ? strains(seed, 600, 60, 1500, 0.09)
                                      : strains(seed, 40, 1 + seed % 5, 8000, 0.09);
    genomes.emplace_back("copy", random.letters(3000));
    genomes.push_back(genomes[3]);
    const std::array<Thresholds, 3> kinds{
        {{95, 0.5, {}, {}, 0.8}, {.min_total_ani = 84}, {90, 0.5, {}, 250}}};
    ClusterOptions wanted{kinds.at(seed % 3)};
    while (seed % 2 == 1 && wanted.priorities.size() + 1 < genomes.size()) {
      wanted.priorities.push_back(random.chance(0.2) ? std::nullopt
                                                     : std::optional<double>(random.below(9)));
    }
    if (seed % 2 == 1) wanted.priorities.emplace_back(-5);
    while (seed % 4 >= 2 && wanted.qualities.size() < genomes.size()) {
      const Quality quality{40.0 + random.below(60), 1.0 * random.below(12)};
      wanted.qualities.push_back(random.chance(0.1) ? std::nullopt : std::optional(quality));
    }
    if (seed % 8 >= 6) {
      std::tie(wanted.min_completeness, wanted.max_contamination) = std::pair(50, 10);
    }
    while (seed % 5 >= 2 && wanted.keep.size() < 6) {
      wanted.keep.push_back(random.below(genomes.size()));
    }
    const Identities all = identities_of(Collection(genomes), {.all = true});
    for (const Linkage linkage : {Linkage::greedy, Linkage::single, Linkage::complete}) {
      wanted.linkage = linkage;
      std::vector<Membership> found = cluster(Collection(genomes), {}, wanted);
      for (Membership& member : found) {
        if (std::isnan(member.identity.ani)) member.identity.ani = member.identity.jc = -1;
      }
      CHECK(found == plain_clusters(genomes, all, wanted));
    }
  }
}

TEST_CASE("one species takes one alignment a genome, and a store spares even those") {
  const Folder folder;
  const Collection collection(strains(4, 50, 1, 20'000, 0.01));
  const auto aligned_by = [&](const ClusterOptions& wanted) {
    return pairs_aligned([&](const Options& options) { cluster(collection, options, wanted); });
  };
  CHECK(aligned_by({.linkage = Linkage::single}) == 49);
  CHECK(aligned_by({.store = folder / "s.db"}) == 49);
  CHECK(aligned_by({.thresholds = {97}, .store = folder / "s.db"}) == 0);
}

TEST_CASE("merged shards give the single run, and more genomes cost only their own pairs") {
  const std::vector<Genome> genomes = strains(5, 30, 3, 5000, 0.05);
  const std::vector<Genome> fewer(genomes.begin() + 6, genomes.end());
  for (const bool all : {false, true}) {
    const Folder folder;
    std::vector<std::filesystem::path> stores;
    std::size_t computed = 0;
    for (std::size_t shard = 1; shard <= 5; ++shard) {
      const AniOptions wanted{
          .all = all, .store = folder / std::to_string(shard), .shard = {shard, 5}};
      computed += pairs_aligned(fewer, wanted) + pairs_aligned(genomes, wanted);
      stores.push_back(wanted.store);
    }
    CHECK(computed == pairs_aligned(genomes, {.all = all}));
    Identities merged;
    MergedStores(stores).for_each_identity(into(merged), {}, 100'000);
    CHECK(merged == identities_of(Collection(genomes), {.all = all}));
    CHECK_THROWS_AS(MergedStores(stores).for_each_distance({}), UsageError);
    Database(stores[2], false).execute("DELETE FROM alignments");
    CHECK(error_of([&] {
            MergedStores(stores).for_each_identity([](auto...) {});
          }).starts_with("no store has the pair"));
  }
}

/// Twelve files of three species, which a store knows.
struct StoredFiles {
  StoredFiles() {
    for (std::uint64_t i = 0; i < 12; ++i) write(std::to_string(10 + i), i % 3, i);
    write("new", 0, 99);
    files.queries = {files.inputs.back()};
    files.inputs.pop_back();
    std::this_thread::sleep_for(std::chrono::milliseconds(50));  // A fresher file gets no stamp.
    expected = query();
  }

  void write(const std::string& name, std::uint64_t species, std::uint64_t strain) {
    files.inputs.push_back({folder.write(
        name, ">a\n" + Simulator(strain).mutated(Simulator(1000 + species).letters(9000), 0.02))});
  }

  [[nodiscard]] Identities query() const {
    return identities_of(Collection(files, {}, wanted), wanted);
  }

  Folder folder;
  CollectionFiles files;
  AniOptions wanted{.store = folder / "s.db"};
  Identities expected;
};

TEST_CASE("a query against a store notices a changed file, even of the same size and time") {
  StoredFiles stored;
  CHECK(stored.expected.size() == 4);
  CHECK(stored.query() == stored.expected);
  const auto time = last_write_time(stored.folder / "11");
  stored.write("11", 0, 1);
  stored.files.inputs.pop_back();
  last_write_time(stored.folder / "11", time);
  std::this_thread::sleep_for(
      std::chrono::milliseconds(50));  // So that it gets a stamp to compare.
  CHECK(stored.query().size() == 5);
}

TEST_CASE("whatever part of an ani store is damaged, it is refused when it is used") {
  for (const char* sql :
       {"UPDATE alignments SET snps = snps + 1", "DROP TABLE alignments",
        "UPDATE sketches SET words = zeroblob(120)", "UPDATE sketches SET cut = 1",
        "DELETE FROM sketches WHERE piece = 1", "UPDATE files SET size = 7",
        "UPDATE bases SET bases = 7", "UPDATE thresholds SET min_ani = 81"}) {
    INFO(std::string(sql));
    const StoredFiles stored;
    Database(stored.wanted.store, false).execute(sql);
    CHECK(error_of([&] { std::ignore = stored.query(); }).find("is damaged") != std::string::npos);
  }
}

}  // namespace
}  // namespace klcf::test
