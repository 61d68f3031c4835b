// Each build of each kernel by itself, with no threads and no choice of engine. These tests link
// no compiled library, so they also run cross-built under an emulator.
#include "kernels/kernels.hpp"

#include <algorithm>

#include <doctest/doctest.h>

#include "core/search/probes.hpp"
#include "core/search/statistics.hpp"
#include "klcf/error.hpp"
#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

/// One problem, set up for one round of proof with windows of `shortest` letters.
class Bench {
 public:
  Bench(const Problem& problem, Position shortest)
      : query_(genome_of(problem.first, problem.alphabet)),
        target_(genome_of(problem.second, problem.alphabet).text(), problem.strands),
        pair_{query_.text(), target_.text(), static_cast<Position>(problem.k)},
        shortest_(shortest),
        ceiling_(ceiling_of(pair_.query, pair_.k)),
        windows_(uncovered({}, ceiling_, {0, query_.size()}, {shortest, shortest})) {}

  [[nodiscard]] bool has_work() const { return !windows_.empty() && pair_.target.size() > 0; }

  /// Sweeps take their diagonals in two tiles, so that one starts in the middle.
  [[nodiscard]] std::vector<Position> queue(const Kernels& kernels) const {
    return lengths([&](Findings& findings) {
      for (const std::size_t half : {0, 1}) {
        kernels.queue({pair_, windows_, Interval{0, pair_.target.size()}.part(half, 2)}, findings);
      }
    });
  }

  [[nodiscard]] std::vector<Position> bitslice(const Kernels& kernels) const {
    const BitPlanes planes(target_, kernels.vector_bytes, shortest_, in_order);
    const Position middle = planes.strip() / 2 / BitPlanes::row_group * BitPlanes::row_group;
    return lengths([&](Findings& findings) {
      kernels.bitslice({pair_, windows_, {0, middle}}, planes, findings);
      kernels.bitslice({pair_, windows_, {middle, planes.strip()}}, planes, findings);
    });
  }

  [[nodiscard]] std::vector<Position> seed(const Kernels& kernels) const {
    const WordIndex index(pair_.target, WordShape(target_), in_order);
    const SeedPlans plans(index.shape(), pair_.k, windows_.size());
    const auto lookups = lookups_for(pair_.query, plans.probes(windows_), plans, index.shape());
    return lengths([&](Findings& findings) {
      Windows crowded;
      kernels.seed({pair_, index, plans.pieces(), lookups}, findings, crowded);
      keep_innermost(crowded);
      kernels.queue({pair_, crowded, {0, pair_.target.size()}}, findings);
    });
  }

  [[nodiscard]] std::vector<Position> maxima(const Kernels& kernels) const {
    return lengths([&](Findings& findings) {
      for (const std::size_t half : {0, 1})
        kernels.maxima(pair_, Interval{0, query_.size()}.part(half, 2), findings);
    });
  }

  [[nodiscard]] std::vector<Position> anchors(const Kernels& kernels) const {
    const WordIndex index(pair_.target, WordShape(target_), in_order);
    const Interval all{0, query_.size()};
    return lengths([&](Findings& findings) {
      kernels.anchors({pair_, index, {&all, 1}}, findings);
    });
  }

 private:
  template <class Search>
  [[nodiscard]] std::vector<Position> lengths(const Search& search) const {
    StatisticsGoal goal(ceiling_, {0, query_.size()});
    Findings findings(goal, shortest_);
    search(findings);
    findings.hand_over();
    std::vector<Position> found(query_.size());
    write_prefix_lengths(pair_.query, std::move(goal).steps(), 0, found);
    std::ranges::replace_if(
        found, [&](Position length) { return length < shortest_; }, 0);
    return found;
  }

  Genome query_;
  Target target_;
  Pair pair_;
  Position shortest_;
  Staircase ceiling_;
  Windows windows_;
};

TEST_CASE("every kernel finds every match of a window, and anchors find no false one") {
  std::size_t matched = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Problem problem = awkward_problem(seed, seed % 25 == 0 ? 1200 : 250);
    problem.k = seed % 3 == 0 ? seed / 3 : std::min<std::size_t>(problem.k, 140);
    const auto shortest = static_cast<Position>(problem.k + 1 + seed % 7 * (1 + problem.k / 4));
    const Bench bench(problem, shortest);
    if (!bench.has_work()) continue;
    const auto expected = Reference(problem).statistics({.min_length = shortest}).lengths;
    matched += std::ranges::max(expected) > 0 ? 1 : 0;
    for (const Kernels* kernels : runnable_kernels()) {
      INFO(std::string(kernels->name), " seed ", seed, " ", describe(problem));
      CHECK(bench.queue(*kernels) == expected);
      CHECK(bench.bitslice(*kernels) == expected);
      CHECK(bench.seed(*kernels) == expected);
      CHECK(std::ranges::equal(bench.anchors(*kernels), expected, std::less_equal()));
      if (problem.k > kernels->max_register_k || shortest > maxima_cap) continue;
      const auto capped = [](Position length) { return std::min(length, maxima_cap); };
      CHECK(std::ranges::equal(bench.maxima(*kernels), expected, {}, {}, capped));
    }
  }
  CHECK(matched > 60);
}

TEST_CASE("windows longer than a lane can count are exact") {
  Simulator random(1);
  const std::string text = random.letters(1200);
  for (const std::size_t k : {3, 40, 300}) {
    const Problem problem{{text}, {random.mutated(text, 0.001 * static_cast<double>(k))}, k};
    const auto expected = Reference(problem).statistics({.min_length = 600}).lengths;
    REQUIRE(std::ranges::max(expected) > 0);
    const Bench bench(problem, 600);
    for (const Kernels* kernels : runnable_kernels()) {
      CHECK(bench.queue(*kernels) == expected);
      CHECK(bench.bitslice(*kernels) == expected);
      CHECK(bench.seed(*kernels) == expected);
    }
  }
}

TEST_CASE("anchors alone find nearly all of a close relative") {
  Simulator random(2);
  const std::string text = random.letters(20'000);
  const Bench bench({{text}, {random.mutated(text, 0.02)}, 5}, 40);
  for (const Kernels* kernels : runnable_kernels()) {
    CHECK(std::ranges::count(bench.anchors(*kernels), 0) < 200);
  }
}

TEST_CASE("an instruction set that the CPU lacks is an error") {
  const bool arm = kernels_for(Isa::automatic).isa == Isa::neon;
  CHECK_THROWS_AS(kernels_for(arm ? Isa::avx2 : Isa::neon), Error);
}

}  // namespace
}  // namespace klcf::test
