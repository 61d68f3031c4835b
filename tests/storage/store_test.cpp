#include "core/storage/store/store.hpp"

#include <cerrno>

#include <doctest/doctest.h>
#include <sqlite3.h>

#include "klcf/klcf.hpp"
#include "tests/support/files.hpp"
#include "tests/support/identities.hpp"

namespace klcf::test {
namespace {

Run run_of(std::initializer_list<std::uint64_t> genomes, std::size_t k = 5) {
  Run run{{k}, {}};
  for (const std::uint64_t genome : genomes) {
    run.roster.names.push_back(std::to_string(genome));
    run.roster.entries.push_back({{genome, ~genome}, 100});
  }
  return run;
}

std::vector<DirectedTally> all_of(Store& store, Member members) {
  std::vector<DirectedTally> found;
  store.read({0, members}, {0, members},
             [&](const DirectedTally& entry) { found.push_back(entry); });
  return found;
}

Tally example() { return {1ULL << 60, 2, 3, 4, 5, 1e-20}; }

std::filesystem::path filled_store(const Folder& folder) {
  Store(folder / "s.db", run_of({7, 8})).write(std::vector<DirectedTally>{{0, 1, example()}});
  return folder / "s.db";
}

TEST_CASE("tallies are found by content and settings, not by place") {
  const Folder folder;
  const auto path = filled_store(folder);
  {
    Store other_k(path, run_of({7, 8}, 6));
    CHECK(all_of(other_k, 2).empty());
  }
  Store reordered(path, run_of({8, 9, 7}));
  const auto found = all_of(reordered, 3);
  REQUIRE(found.size() == 1);
  CHECK(found[0].query == 2);
  CHECK(found[0].target == 0);
  CHECK(found[0].tally == example());
  CHECK(reordered.latest_run() == run_of({8, 9, 7}));
}

TEST_CASE("a second writer is refused") {
  const Folder folder;
  const Store first(folder / "s.db", run_of({7}));
  CHECK(error_of([&] { Store(folder / "s.db", run_of({7})); }).find("in use by another process") !=
        std::string::npos);
}

TEST_CASE("a newer, foreign or damaged store is refused and left untouched") {
  const auto refusal = [](const std::function<void(Folder&, const std::filesystem::path&)>& spoil) {
    Folder folder;
    const auto path = filled_store(folder);
    spoil(folder, path);
    const std::string before = read_file(path);
    std::string message = error_of([&] { Store(path, run_of({7, 8, 9})); });
    CHECK(error_of([&] { Store{path}; }) == message);
    CHECK(read_file(path) == before);
    return message;
  };
  const auto after = [&](const char* sql) {
    return refusal([&](Folder&, const auto& path) { Database(path, false).execute(sql); });
  };
  CHECK(after("PRAGMA user_version = 5").find("format version 5, and this klcf reads up to 4") !=
        std::string::npos);
  for (const char* sql : {"PRAGMA application_id = 0", "UPDATE tallies SET longest = 9",
                          "UPDATE tallies SET query = target", "UPDATE roster SET size = 9",
                          "UPDATE run SET mismatches = 4", "DROP TABLE tallies"}) {
    CHECK(after(sql).find("is damaged") != std::string::npos);
  }
  for (const std::size_t size : {1, 50, 9000}) {
    CHECK(refusal([&](Folder& folder, const auto& path) {
            folder.write("s.db", read_file(path).substr(0, size));
          }).find("is damaged") != std::string::npos);
  }
}

TEST_CASE("a store of format 1 opens, merges and serves its genomes") {
  const Folder folder;
  const auto path = folder / "old.db";
  Database(path, true)
      .execute(read_file(std::filesystem::path(__FILE__).parent_path() / "store_format_1.sql"));
  const Collection genomes(std::vector{Genome("a", "ACGTTGCANNACGT"), Genome("b", "ACGATGCATTACG"),
                                       Genome("c", "TTTTGCAACGA")});
  const DistanceMatrix fresh = distance_matrix(genomes, {.mismatches = 1});
  std::size_t pairs = 0;
  MergedStores({path}).for_each_distance([&](std::size_t i, std::size_t j, const Distance& stored) {
    CHECK(stored.value == fresh.at(i, j));
    ++pairs;
  });
  CHECK(pairs == 3);
  std::string notes;
  distance_matrix(
      genomes,
      {.mismatches = 1, .observer = {.note = [&](std::string_view note) { notes += note; }}},
      {.store = path});
  CHECK(notes.find("holds 6 results") != std::string::npos);

  const auto version = [&] {
    Database database(path, false);
    return Statement(database, "PRAGMA user_version").only_integer();
  };
  CHECK(version() == 1);
  SUBCASE("ani takes it to format 3, with every tally") {
    for_each_identity(genomes, [](auto...) {}, {}, {.all = true, .store = path});
    CHECK(version() == 3);
    notes.clear();
    const DistanceMatrix stored = distance_matrix(
        genomes,
        {.mismatches = 1, .observer = {.note = [&](std::string_view note) { notes += note; }}},
        {.store = path});
    CHECK(notes.find("holds 6 results") != std::string::npos);
    CHECK(stored.at(0, 2) == fresh.at(0, 2));
  }
  SUBCASE("a bootstrap takes it to format 4, and computes again the pairs that lack blocks") {
    Replicates stored(5);
    Replicates direct(5);
    distance_matrix(genomes, {.mismatches = 1}, {.store = path, .replicates = &stored});
    distance_matrix(genomes, {.mismatches = 1}, {.replicates = &direct});
    CHECK(version() == 4);
    CHECK(std::ranges::equal(stored.of(0, 2), direct.of(0, 2)));
    MergedStores({path}).for_each_distance([](auto...) {}, {}, 0, &stored);
    CHECK(std::ranges::equal(stored.of(1, 2), direct.of(1, 2)));
    Database(path, false).execute("UPDATE blocks SET blocks = blocks + 1");
    CHECK(error_of([&] {
            MergedStores({path}).for_each_distance([](auto...) {}, {}, 0, &stored);
          }).find("checksum") != std::string::npos);
  }
  SUBCASE("a migration that fails leaves it as it was") {
    Database(path, false).execute("CREATE TABLE files (taken)");
    const std::string before = read_file(path);
    CHECK_THROWS_AS(cluster(genomes, {}, {.store = path}), Error);
    CHECK(read_file(path) == before);
  }
}

TEST_CASE("a store of format 2 gives its figures as stored, and a run aligns afresh") {
  const Folder folder;
  const auto path = folder / "old.db";
  Database(path, true)
      .execute(read_file(std::filesystem::path(__FILE__).parent_path() / "store_format_2.sql"));
  Identities stored;
  MergedStores({path}).for_each_identity(into(stored));
  REQUIRE(stored.size() == 3);
  CHECK(stored[{0, 1}].ani == 98.75);
  CHECK(stored[{0, 1}].snps == 1);
  CHECK(stored[{0, 1}].jc == doctest::Approx(0.0168546419));
  CHECK(stored[{0, 2}].aligned_fractions == std::array{0.8125, 1.0});
  CHECK(stored[{1, 2}].total_ani == doctest::Approx(88.2758621));

  const std::string a =
      "GGTTGTACTGTACAGGAACTTATAGAATAATTCTGGATGTTCCAAACGAGCCTCCCGATAGTATCGAAATATTTCCGTAG"
      "TTATACGTCTGCCAAAGTAATGCAGTCCATACTAGTGTACATCCTTTCCGCCCACTTGCCACTTCTTGGTCGCCTGCTGG";
  std::string b = a;
  b[40] = b[100] = 'A';
  const Collection genomes(
      std::vector{Genome("a", a), Genome("b", b), Genome("c", a.substr(0, 130))});
  const Identities fresh = identities_of(genomes, {{95, 0.5}});
  CHECK(fresh.at({0, 1}).snps == 2);
  for (const std::string_view work : {"aligned 3 pairs", "aligned 0 pairs"}) {
    std::string notes;
    CHECK(identities_of(genomes, {.thresholds = {95, 0.5}, .store = path},
                        {.observer = {.note = [&](std::string_view note) { notes += note; }}}) ==
          fresh);
    CHECK(notes.find(work) != std::string::npos);
  }
  stored.clear();
  MergedStores({path}).for_each_identity(into(stored));
  CHECK(stored == fresh);
}

int no_locks(int /*file*/, int /*command*/, ...) {
  errno = ENOLCK;
  return -1;
}

TEST_CASE("a file system without locks is not taken for another process") {
  sqlite3_vfs* system = sqlite3_vfs_find(nullptr);
  system->xSetSystemCall(system, "fcntl", reinterpret_cast<sqlite3_syscall_ptr>(no_locks));
  const std::string message = error_of([] {
    const Store store(Folder() / "s.db", run_of({1, 2}));
  });
  system->xSetSystemCall(system, "fcntl", nullptr);
  CHECK(message.find("on a file system without locks") != std::string::npos);
}

}  // namespace
}  // namespace klcf::test
