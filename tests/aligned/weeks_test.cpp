// Clusters that keep their numbers, and the spanning tree. KLCF_STRESS_ROUNDS sets the rounds.
#include <map>
#include <set>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "core/base/system/components.hpp"
#include "core/output/plot/tree_layout.hpp"
#include "klcf/klcf.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/real_data.hpp"

namespace klcf::test {
namespace {

using NumbersByName = std::map<std::string, std::size_t>;

NumbersByName by_name(const SnpClusters& clusters, std::size_t level) {
  NumbersByName numbers;
  for (std::size_t g = 0; g < clusters.names.size(); ++g) {
    numbers[clusters.names[g]] = clusters.levels[level].numbers[g];
  }
  return numbers;
}

std::set<std::set<std::string>> partition_of(const NumbersByName& numbers) {
  std::map<std::size_t, std::set<std::string>> groups;
  for (const auto& [name, number] : numbers) groups[number].insert(name);
  std::set<std::set<std::string>> partition;
  for (const auto& [number, names] : groups) partition.insert(names);
  return partition;
}

SnpClusters through_file(const SnpClusters& clusters) {
  std::string text;
  write_snp_clusters(clusters, [&](std::string_view more) { text += more; });
  return read_snp_clusters(Folder().write("clusters.tsv", text));
}

/// `used` has the numbers of all earlier weeks.
void check_week(const SnpClusters& now, const SnpClusters& earlier, std::size_t level,
                std::set<std::size_t>& used, std::set<ClusterChange>& seen) {
  NumbersByName before = by_name(earlier, level);
  const SnpClusters::Level& own = now.levels[level];
  std::map<std::size_t, std::set<std::size_t>> origins;
  std::map<std::size_t, std::set<std::size_t>> parts;
  for (std::size_t g = 0; g < now.names.size(); ++g) {
    origins[own.numbers[g]].insert(before[now.names[g]]);
    parts[before[now.names[g]]].insert(own.numbers[g]);
  }
  for (std::size_t g = 0; g < now.names.size(); ++g) {
    const std::size_t number = own.numbers[g];
    std::set<std::size_t> from = origins[number];
    const bool has_new = from.erase(0) > 0;
    using enum ClusterChange;
    const ClusterChange change = from.size() > 1                   ? merged
                                 : from.empty()                    ? fresh
                                 : parts[*from.begin()].size() > 1 ? split
                                 : has_new                         ? grown
                                                                   : same;
    REQUIRE(own.changes[g] == change);
    REQUIRE((from.contains(number) || !used.contains(number)));
    REQUIRE((change == merged || change == split || from.empty() || from.contains(number)));
    seen.insert(change);
  }
  // An earlier cluster's number goes on, unless it joined a lower one.
  for (const auto& [old, heirs] : parts) REQUIRE((old == 0 || *heirs.begin() <= old));
  used.insert(own.numbers.begin(), own.numbers.end());
}

void check_spanning_tree(const SnpCalls& calls, const SnpClusters& clusters) {
  const std::vector order = leaf_order(single_linkage(calls.matrix()), calls.names().size());
  for (std::size_t level = 0; level < clusters.levels.size(); ++level) {
    Components cut(static_cast<Position>(calls.names().size()));
    for (const auto [first, second, snps] : calls.spanning_tree()) {
      if (snps <= clusters.levels[level].max_snps) {
        cut.join(static_cast<Position>(first), static_cast<Position>(second));
      }
    }
    NumbersByName roots;
    for (Position g = 0; g < calls.names().size(); ++g) roots[calls.names()[g]] = cut.root(g);
    REQUIRE(partition_of(roots) == partition_of(by_name(clusters, level)));
    // In the heat map's dendrogram, each cluster is one run of leaves.
    std::size_t runs = 1;
    for (std::size_t i = 1; i < order.size(); ++i) {
      runs += roots[calls.names()[order[i]]] != roots[calls.names()[order[i - 1]]] ? 1 : 0;
    }
    REQUIRE(runs == partition_of(roots).size());
  }
}

TEST_CASE("over many weeks, only a merge or a split changes a number, and none is used twice") {
  const std::vector<std::size_t> thresholds{2, 5};
  std::set<ClusterChange> seen;
  for (std::uint64_t seed = 0; seed < rounds_or(25) / 5; ++seed) {
    Simulator random(seed);
    std::vector<std::string> lineage{random.letters(1500)};
    const SnpOptions wanted{Genome("reference", lineage[0])};
    std::vector<Genome> pool;
    while (pool.size() < 50) {
      lineage.push_back(random.mutated(lineage[random.below(lineage.size())], 0.002));
      pool.emplace_back(fmt::format("isolate {}", pool.size()), lineage.back());
    }
    std::vector<Genome> present;
    std::unique_ptr<SnpClusters> earlier;
    std::array<std::set<std::size_t>, 2> used;
    for (int week = 0; week < 14; ++week) {
      CAPTURE(seed);
      CAPTURE(week);
      const auto move_one = [&](std::vector<Genome>& from, std::vector<Genome>& to) {
        std::swap(from[random.below(from.size())], from.back());
        to.push_back(from.back());
        from.pop_back();
      };
      for (std::size_t n = 4 + random.below(4); n > 0 && !pool.empty(); --n) {
        move_one(pool, present);
      }
      for (std::size_t n = random.below(4); n > 0 && present.size() > 3; --n) {
        move_one(present, pool);
      }
      const SnpCalls calls(Collection(present), {}, wanted);
      const SnpClusters now = calls.clusters_at(thresholds, earlier.get());
      const SnpClusters turned =
          SnpCalls(Collection(std::vector(present.rbegin(), present.rend())), {}, wanted)
              .clusters_at({5, 2}, earlier.get());
      check_spanning_tree(calls, now);
      for (std::size_t level = 0; level < thresholds.size(); ++level) {
        REQUIRE(by_name(now, level) == by_name(turned, level));
        if (earlier) check_week(now, *earlier, level, used.at(level), seen);
        used.at(level).insert(now.levels[level].numbers.begin(), now.levels[level].numbers.end());
      }
      earlier = std::make_unique<SnpClusters>(through_file(now));
    }
  }
  CHECK(seen.size() == 5);
}

TEST_CASE(
    "real isolates in three batches end with the clusters of one run, under their first numbers" *
    on_real_data()) {
  for (const char* name : {"listeria11", "gonococci6"}) {
    const auto path = data_file(name);
    const std::vector<Genome> all = read_genomes(path);
    const SnpOptions wanted{all[0]};
    std::unique_ptr<SnpClusters> earlier;
    for (std::size_t batch = 1; batch <= 3; ++batch) {
      const SnpCalls calls(
          Collection(std::vector(
              all.begin(), all.begin() + static_cast<std::ptrdiff_t>(all.size() * batch / 3))),
          {}, wanted);
      const SnpClusters now = calls.clusters_at({20, 100}, earlier.get());
      for (const std::size_t level : {0, 1}) {
        CHECK(partition_of(by_name(now, level)) ==
              partition_of(by_name(calls.clusters_at({20, 100}), level)));
        for (std::size_t g = 0; earlier && g < earlier->names.size(); ++g) {
          CHECK((now.levels[level].numbers[g] == earlier->levels[level].numbers[g] ||
                 now.levels[level].changes[g] == ClusterChange::merged));
        }
      }
      earlier = std::make_unique<SnpClusters>(through_file(now));
    }
  }
}

TEST_CASE("dates are read in their usual spellings, and an ambiguous one is not guessed") {
  std::string warnings;
  const auto dates_in = [&](std::string_view first, std::string_view second = "2020") {
    warnings.clear();
    return read_metadata(
               Folder().write("m", fmt::format("Place\tSample\tDate\nOslo\ta\t{}\nRome\tb\t{}\n",
                                               first, second)),
               {"a", "b"}, {.warning = [&](std::string_view message) { warnings += message; }})
        .dates[0];
  };
  for (const char* date :
       {"2024-03-31", "2024/3/31", "20240331", "2024-03-31T10:15:00Z", "31.03.2024", "31/03/24",
        "3/31/2024 10:15 AM", "31-Mar-24", "March 31st, 2024", "2024-Mar-31"}) {
    CHECK_MESSAGE(dates_in(date) + warnings == "2024-03-31", std::string(date));
  }
  for (const char* month : {"2024-03", "2024-03-XX", "03/2024", "Mar 2024"}) {
    CHECK(dates_in(month) == "2024-03");
  }
  CHECK(dates_in("2024") == "2024");
  CHECK(dates_in("03/04/2024", "25/04/2024") == "2024-04-03");
  CHECK(dates_in("03/04/2024", "04/25/2024") == "2024-03-04");
  CHECK(dates_in("03/04/2024").empty());
  CHECK(warnings.find("ambiguous") != std::string::npos);
  for (const char* none : {"2023-02-29", "45382", "Mar-24", "spring"}) {
    CHECK(dates_in(none).empty());
    CHECK(warnings.find("no date") != std::string::npos);
  }
}

}  // namespace
}  // namespace klcf::test
