// log-acs against its definition, and supports against trees that are known.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include <doctest/doctest.h>

#include "core/output/tree/bootstrap.hpp"
#include "core/output/tree/tree.hpp"
#include "klcf/klcf.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

/// Eight genomes, of which 0 and 1 are sisters, 0 to 3 a clade, and so on. With no `inner` rate
/// they are a star.
std::vector<Genome> descendants(std::uint64_t seed, std::size_t size, double inner, double outer) {
  Simulator random(seed);
  std::vector<std::string> level{random.letters(size)};
  for (const double rate : {inner, inner, outer}) {
    std::vector<std::string> next;
    for (std::size_t i = 0; i < 2 * level.size(); ++i) {
      next.push_back(random.evolved(level[i / 2], {rate, rate / 20}));
    }
    level = std::move(next);
  }
  std::vector<Genome> genomes;
  genomes.reserve(level.size());
  for (const std::string& letters : level) {
    genomes.emplace_back(std::to_string(genomes.size()), letters);
  }
  return genomes;
}

/// A direction's distance, with each position counted as often as `weight` says.
double plain_one_way(const Genome& query, const Genome& target, const Options& options,
                     Metric metric, const std::function<double(Position)>& weight) {
  const auto mean = [&](const Genome& other) {
    const MatchingStatistics ms = matching_statistics(query, other, options);
    double sum = 0;
    double count = 0;
    for (Position j = 0; j < query.size(); ++j) {
      sum += weight(j) * (metric == Metric::acs ? ms[j] : std::log(ms[j] + 1.0));
      count += weight(j);
    }
    return metric == Metric::acs ? sum / count : std::exp(sum / count);
  };
  return std::log10(target.size()) / mean(target) - std::log10(query.size()) / mean(query);
}

TEST_CASE("log-acs and the replicates are those of a plain computation from ms, by every engine") {
  constexpr std::size_t count = 3;
  Simulator random(7);
  const std::string base = random.letters(5200);
  const std::vector<Genome> genomes{
      Genome("a", base), Genome("heir", random.mutated(base, 0.001)),
      genome_of({random.mutated(base.substr(900, 1700), 0.3, "ACGTN"), "ACG", random.letters(300)}),
      Genome("far", random.letters(2500)), Genome("tiny", base.substr(0, 30))};
  for (const Metric metric : {Metric::acs, Metric::log_acs}) {
    Replicates first(count);
    const DistanceMatrix matrix = distance_matrix(Collection(genomes), {.mismatches = 3},
                                                  {.measure = {metric}, .replicates = &first});
    for (std::size_t pair = 1; pair < genomes.size(); ++pair) {
      const auto both_ways = [&](std::optional<std::size_t> replicate) {
        double sum = 0;
        for (const std::size_t own : {std::size_t{0}, pair}) {
          const Genome& query = genomes[own];
          const Blocks blocks({0, query.size()});
          const Draws draws({digest_of(query.text()), query.size()}, count);
          std::vector<double> weights(query.size(), 1);
          for (std::size_t b = 0; b < blocks.count() && replicate; ++b) {
            std::vector<std::uint64_t> only(blocks.count());
            only[b] = 1;
            std::fill_n(&weights[blocks[b].start], blocks[b].size(),
                        draws.weigh(only)[replicate.value_or(0)]);
          }
          sum += plain_one_way(query, genomes[pair - own], {.mismatches = 3}, metric,
                               [&](Position j) { return weights[j]; });
        }
        return std::max(sum / 2, 0.0);
      };
      CHECK(std::abs(matrix.at(0, pair) - both_ways({})) < 1e-9);
      CHECK(std::abs(first.of(0, pair)[count - 1] - both_ways(count - 1)) < 1e-7);
    }
    for (const Engine engine : {Engine::queue, Engine::seed, Engine::sweep, Engine::join}) {
      Replicates other(count);
      const DistanceMatrix again =
          distance_matrix(Collection(genomes), {.mismatches = 3, .engine = engine, .threads = 3},
                          {.measure = {metric}, .replicates = &other});
      for (std::size_t pair = 1; pair < genomes.size(); ++pair) {
        CHECK(again.at(pair - 1, pair) == matrix.at(pair - 1, pair));
        CHECK(std::ranges::equal(other.of(pair - 1, pair), first.of(pair - 1, pair)));
      }
    }
  }
}

TEST_CASE("the sums of an alignment by block add up to its own") {
  Simulator random(3);
  const std::string base = random.genome_with_repeats(60'000);
  const Collection pair(
      std::vector{Genome("a", base), Genome("b", random.evolved(base, {0.05, 0.003, 3, 0.2}))});
  for (const AniDistance kind : {AniDistance::jc, AniDistance::ani, AniDistance::total_ani}) {
    Replicates replicates(2000);
    AniOptions wanted;
    wanted.replicates.at(static_cast<std::size_t>(kind)) = &replicates;
    const double value = aligned_matrix(pair, {}, wanted, kind).at(0, 1);
    const std::span drawn = replicates.of(0, 1);
    CHECK(std::accumulate(drawn.begin(), drawn.end(), 0.0) / 2000 / value ==
          doctest::Approx(1).epsilon(0.005));
  }
}

using Method = std::function<DistanceMatrix(const Collection&, Replicates&)>;

Method by_dist(Measure measure) {
  return [measure](const Collection& genomes, Replicates& replicates) {
    return distance_matrix(genomes, {}, {.measure = measure, .replicates = &replicates});
  };
}

/// The splits with a support from 95, each as the bits of the leaves on the side without leaf 0.
std::vector<unsigned> sure_splits(const std::vector<Genome>& genomes, const Method& method) {
  Replicates replicates(100);
  const DistanceMatrix matrix = method(Collection(genomes), replicates);
  const Phylogeny found(matrix, {}, {&replicates});
  const Tree& tree = found.tree();
  std::vector<unsigned> below(tree.nodes.size());
  std::vector<unsigned> sure;
  for (std::size_t node = 0; node < below.size(); ++node) {
    if (node < genomes.size()) below[node] = 1U << node;
    for (const std::size_t child : tree.nodes[node].children) below[node] |= below[child];
    if (tree.nodes[node].support >= 95U) {
      sure.push_back(below[node] % 2 == 0 ? below[node] : 0xFFU ^ below[node]);
    }
  }
  return sure;
}

TEST_CASE("splits with a support from 95 are right, and a star has hardly any") {
  const Method by_ani = [](const Collection& genomes, Replicates& replicates) {
    return aligned_matrix(genomes, {}, {.replicates = {&replicates}});
  };
  const Method by_snps = [](const Collection& genomes, Replicates& replicates) {
    const SnpCalls calls(genomes);
    calls.resample(replicates);
    return calls.matrix();
  };
  const std::set<unsigned> truth{0xFC, 0x0C, 0x30, 0xC0, 0xF0};
  const std::uint64_t rounds = rounds_or(25) / 6;
  for (const auto& [name, method, rate] : {std::tuple("acs", by_dist({}), 0.04),
                                           {"log-acs", by_dist({Metric::log_acs}), 0.04},
                                           {"sampled", by_dist({Metric::acs, 1000}), 0.04},
                                           {"jc", by_dist({Metric::jc}), 0.03},
                                           {"ani", by_ani, 0.03},
                                           {"snps", by_snps, 0.004}}) {
    std::size_t right = 0;
    std::size_t wrong = 0;
    std::size_t in_stars = 0;
    for (std::uint64_t seed = 0; seed < rounds; ++seed) {
      for (const unsigned split : sure_splits(descendants(seed, 5000, rate / 3, rate), method)) {
        ++(truth.contains(split) ? right : wrong);
      }
      in_stars += sure_splits(descendants(seed, 5000, 0, rate), method).size();
    }
    const std::string label = name;
    MESSAGE(label, ": ", right, " right and ", wrong, " wrong of ", 5 * rounds, ", and ", in_stars,
            " in as many of stars");
    CHECK(right >= 2 * rounds);
    CHECK(20 * wrong <= right);
    CHECK(4 * in_stars <= rounds);
  }
}

TEST_CASE("equal genomes get no support among themselves") {
  std::vector<Genome> genomes = descendants(1, 2000, 0.02, 0.02);
  for (std::size_t i = 1; i < 4; ++i) genomes[i] = genomes[0].renamed(std::to_string(i));
  for (const unsigned split : sure_splits(genomes, by_dist({}))) CHECK((split & 0x0FU) == 0);
}

}  // namespace
}  // namespace klcf::test
