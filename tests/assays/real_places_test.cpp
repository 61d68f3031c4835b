// Published primers in real genomes. These need KLCF_DATA_DIR.
#include <algorithm>
#include <fstream>
#include <set>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "klcf/klcf.hpp"
#include "tests/support/files.hpp"
#include "tests/support/real_data.hpp"
#include "tests/support/reference_places.hpp"

namespace klcf::test {
namespace {

TEST_CASE("the ARTIC primers lie at their stated places" * on_real_data()) {
  const auto scheme = data_file("artic_v3.tsv");
  const std::vector<Pattern> primers = read_patterns(scheme);
  std::set<std::string> found;
  for_each_site(
      primers, CollectionFiles{{{data_file("MN908947.3.fa")}}},
      [&](const Site& site) {
        found.insert(fmt::format("{}\t{}\t{}\t{}\t{}", primers[site.pattern].name, site.letters,
                                 site.strand == Strand::forward ? '+' : '-', site.start, site.end));
      },
      {.mismatches = 0});
  std::ifstream table(scheme);
  std::set<std::string> stated;
  std::string line;
  for (std::getline(table, line); std::getline(table, line);) stated.insert(line);
  CHECK(stated.size() == 218);
  CHECK(found == stated);
}

TEST_CASE("their summary over an outbreak is the brute force's" * on_real_data()) {
  const auto path = data_file("sarscov2_418.fa.gz");
  const std::vector<Pattern> primers = read_patterns(data_file("artic_v3.tsv"));
  std::vector<std::pair<std::size_t, std::optional<Position>>> counts;
  count_sites(
      primers, CollectionFiles{.inputs = {{path}}, .per_record = true},
      [&](const SiteCount& count) { counts.emplace_back(count.hits, count.fewest_mismatches); },
      {.mismatches = 2});
  const std::vector<Genome> genomes = read_records(path);
  REQUIRE(counts.size() == genomes.size() * primers.size());
  // KLCF_STRESS_ROUNDS=418 checks every genome.
  for (std::size_t g = 0; g < genomes.size(); g += 1 + (genomes.size() - 1) / rounds_or(6)) {
    for (std::size_t p = 0; p < primers.size(); ++p) {
      const std::string rows = reference_sites(
          {{primers[p].letters}, {genomes[g].letters(0, genomes[g].size())}, 2}, {});
      std::optional<Position> fewest;
      for (const Position mismatches : {2, 1, 0}) {
        if (rows.find(fmt::format(" {} ", mismatches)) != std::string::npos) fewest = mismatches;
      }
      REQUIRE(counts[g * primers.size() + p].first == std::ranges::count(rows, '\n'));
      REQUIRE(counts[g * primers.size() + p].second == fewest);
    }
  }
}

TEST_CASE("a 16S primer finds the seven operons of E. coli" * on_real_data()) {
  int hits = 0;
  for_each_site({{"515F", "GTGYCAGCMGCCGCGGTAA"}},
                CollectionFiles{{{bacterium("E.Coli/MG1655-K12")}}}, [&](const Site&) { ++hits; },
                {.mismatches = 0});
  CHECK(hits == 7);
}

}  // namespace
}  // namespace klcf::test
