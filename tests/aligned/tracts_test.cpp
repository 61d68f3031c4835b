// Tracts, on genomes whose history is known. KLCF_STRESS_ROUNDS sets the rounds.
#include <algorithm>
#include <cmath>
#include <set>

#include <doctest/doctest.h>

#include "examples/simulate/strains.hpp"
#include "klcf/klcf.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

double log_uniform(Simulator& random, double least, double most) {
  return least * std::pow(most / least, static_cast<double>(random.below(1001)) / 1000);
}

/// Changes each letter of a region with this chance, and returns where.
std::vector<Position> diverge(Simulator& random, std::string& letters, std::size_t start,
                              std::size_t size, double rate) {
  std::vector<Position> places;
  for (std::size_t p = start; p < start + size; ++p) {
    if (!random.chance(rate)) continue;
    letters[p] = "CGTACG"[std::string_view("ACGT").find(letters[p]) + random.below(3)];
    places.push_back(static_cast<Position>(p));
  }
  return places;
}

Collection numbered(const std::vector<std::string>& all) {
  std::vector<Genome> genomes;
  genomes.reserve(all.size());
  for (const std::string& letters : all) {
    genomes.emplace_back("g" + std::to_string(genomes.size()), letters);
  }
  return Collection(genomes);
}

TEST_CASE("no pair becomes close by differing more, and an outgroup changes no cluster") {
  constexpr std::size_t size = 500'000;
  std::size_t distant = 0;
  for (std::uint64_t seed = 0; seed < rounds_or(36); ++seed) {
    Simulator random(seed);
    const std::string ancestor = random.letters(size);
    // From 0.001% to 10%: everywhere, or evenly or unevenly in every other block.
    const double rate = 1e-5 * std::pow(10, static_cast<double>(seed % 9) / 2);
    const std::size_t kind = seed / 9 % 4;
    const auto block =
        static_cast<std::size_t>(kind == 0 ? size : log_uniform(random, 1000, size / 2.0));
    std::string outgroup = ancestor;
    for (std::size_t p = 0; p < size; p += 2 * block) {
      const double own = kind < 2 ? rate : rate * log_uniform(random, 0.3, 3);
      diverge(random, outgroup, p, std::min(block, size - p),
              std::min(kind == 0 ? own : 2 * own, 0.12));
    }
    const std::string relative = simulation::substituted(random, ancestor, 60);
    std::vector genomes{ancestor, simulation::substituted(random, ancestor, 3), relative,
                        simulation::substituted(random, relative, 4)};
    const SnpOptions wanted{Genome("ref", ancestor)};
    const std::vector before = SnpCalls(numbered(genomes), {}, wanted).clusters(10);
    genomes.push_back(outgroup);
    const SnpCalls calls(numbered(genomes), {}, wanted);
    const SnpDistance found = calls.between(0, 4);
    CAPTURE(seed);
    CHECK(before == std::vector<std::size_t>{1, 1, 2, 2});
    CHECK(std::ranges::equal(std::span<const std::size_t>(calls.clusters(10)).first(4), before));
    CHECK(found.tract_sites <= found.sites / 4);
    if (found.all_snps <= found.sites / 200) continue;
    CHECK(found.snps > 1000);
    ++distant;
  }
  CHECK(distant >= rounds_or(36) / 4);
}

TEST_CASE("imports lie in tracts, and clonal SNPs are counted") {
  constexpr std::size_t size = 2'000'000;
  std::array<double, 2> imported{};  // Those that are found, and all.
  std::array<double, 2> clonal{};
  for (std::uint64_t seed = 0; seed < rounds_or(3); ++seed) {
    Simulator random(seed);
    std::vector genomes{random.letters(size)};
    std::vector<std::size_t> parents{0};
    std::vector<std::set<Position>> mutations(1);
    std::vector<std::vector<Position>> imports(1);
    while (genomes.size() < 10) {
      std::string letters = genomes[parents.emplace_back(random.below(genomes.size()))];
      const std::vector own = diverge(random, letters, 0, size, 15.0 / size);
      mutations.emplace_back(own.begin(), own.end());
      imports.emplace_back();
      for (std::size_t events = random.below(4); events > 0; --events) {
        const auto length = static_cast<std::size_t>(log_uniform(random, 500, 30'000));
        std::ranges::copy(diverge(random, letters, random.below(size - length), length,
                                  log_uniform(random, 0.003, 0.03)),
                          back_inserter(imports.back()));
      }
      genomes.push_back(std::move(letters));
    }
    const SnpCalls calls(numbered(genomes), {}, {Genome("ref", genomes[0])});
    const std::vector<Tract> tracts = calls.tracts();
    for (std::size_t g = 1; g < genomes.size(); ++g) {
      const auto in_tract = [&](Position p) {
        return std::ranges::any_of(tracts, [&](const Tract& tract) {
          return (tract.first == g || tract.second == g) && tract.span.start <= p &&
                 p < tract.span.end;
        });
      };
      imported[0] += static_cast<double>(std::ranges::count_if(imports[g], in_tract));
      imported[1] += static_cast<double>(imports[g].size());
      clonal[0] += static_cast<double>(std::ranges::count_if(mutations[g], std::not_fn(in_tract)));
      clonal[1] += static_cast<double>(mutations[g].size());
      CHECK(calls.between(g, parents[g]).snps <= mutations[g].size() + 8);
    }
  }
  MESSAGE("of the imported SNPs, ", 100 * imported[0] / imported[1], "% are in tracts; and ",
          100 * clonal[0] / clonal[1], "% of the clonal ones are counted");
  CHECK(imported[0] >= 0.95 * imported[1]);
  CHECK(clonal[0] >= 0.9 * clonal[1]);
}

TEST_CASE("indel errors in homopolymers hide no SNPs") {
  Simulator random(1);
  const std::string ancestor = random.letters(2'000'000);
  std::string unpolished = simulation::substituted(random, ancestor, 200);
  for (std::size_t errors = 0, p = unpolished.size(); errors < 2000; ++errors) {
    p = unpolished.rfind(std::string(5, "ACGT"[errors % 4]), p - 10);
    if (p == std::string::npos || p < 10'000) p = unpolished.rfind("AAAAA");
    unpolished.replace(p, 1, std::string(errors % 3 == 0 ? 2 : 0, unpolished[p]));
  }
  const SnpDistance found =
      SnpCalls(numbered({ancestor, unpolished}), {}, {Genome("ref", ancestor)}).between(0, 1);
  MESSAGE(found.snps, " of 200 SNPs are counted");
  CHECK(found.snps > 180);
  CHECK(found.snps <= 202);
}

TEST_CASE("a tract is filtered in the VCF and the core, also for one genome") {
  Simulator random(2);
  const std::string ancestor = random.letters(600'000);
  std::string other = ancestor;
  const std::vector places = diverge(random, other, 450'000, 3000, 0.02);
  for (const std::size_t p : {100'000, 200'000, 550'000}) diverge(random, other, p, 1, 1);
  const SnpOptions wanted{genome_of({ancestor.substr(0, 400'000), ancestor.substr(400'000)})};
  const auto count = static_cast<Position>(places.size());
  const RecordSpan span{1, places.front() - 400'000, places.back() + 1 - 400'000};
  for (const bool is_alone : {false, true}) {
    const SnpCalls calls(numbered(is_alone ? std::vector{other} : std::vector{other, ancestor}), {},
                         wanted);
    CHECK(calls.tracts() == std::vector<Tract>{{0, is_alone ? no_genome : 1, span, count}});
    Position filtered = 0;
    calls.write_vcf([&](std::string_view line) {
      filtered += line.find("\ttract\t") != std::string_view::npos ? 1 : 0;
    });
    CHECK(filtered == count);
    if (is_alone) continue;
    CHECK(calls.between(0, 1) == SnpDistance{3, 600'000 - 200, 3 + count, span.end - span.start});
    std::string core;
    calls.write_core([&](std::string_view text) { core += text; });
    CHECK(core.size() == 2 * std::string_view(">g0\nACG\n").size());
  }
}

}  // namespace
}  // namespace klcf::test
