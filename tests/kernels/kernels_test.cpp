// Each build of each kernel by itself, with no threads and no choice of engine. These tests link
// no compiled library, so they also run cross-built under an emulator.
#include "kernels/kernels.hpp"

#include <algorithm>

#include <doctest/doctest.h>

#include "klcf/error.hpp"
#include "tests/kernels/round.hpp"
#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

TEST_CASE("every kernel finds every match of a window, and anchors find no false one") {
  std::size_t matched = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Problem problem = awkward_problem(seed, seed % 25 == 0 ? 1200 : 250);
    problem.k = seed % 3 == 0 ? seed / 3 : std::min<std::size_t>(problem.k, 140);
    const auto shortest = static_cast<Position>(problem.k + 1 + seed % 7 * (1 + problem.k / 4));
    const Round round(problem, shortest);
    if (!round.has_work()) continue;
    const auto expected = Reference(problem).statistics({.min_length = shortest}).lengths;
    matched += std::ranges::max(expected) > 0 ? 1 : 0;
    for (const Kernels* kernels : runnable_kernels()) {
      INFO(std::string(kernels->name), " seed ", seed, " ", describe(problem));
      CHECK(round.lengths(&Round::queue, *kernels) == expected);
      CHECK(round.lengths(&Round::bitslice, *kernels) == expected);
      CHECK(round.lengths(&Round::seed, *kernels) == expected);
      CHECK(std::ranges::equal(round.lengths(&Round::anchors, *kernels), expected,
                               std::less_equal()));
      if (problem.k > kernels->max_register_k || shortest > ending_cap) continue;
      const auto capped = [](Position length) { return std::min(length, ending_cap); };
      CHECK(std::ranges::equal(round.lengths(&Round::endings, *kernels), expected, {}, {}, capped));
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
    const Round round(problem, 600);
    for (const Kernels* kernels : runnable_kernels()) {
      CHECK(round.lengths(&Round::queue, *kernels) == expected);
      CHECK(round.lengths(&Round::bitslice, *kernels) == expected);
      CHECK(round.lengths(&Round::seed, *kernels) == expected);
    }
  }
}

TEST_CASE("the sieve before the rings keeps a lone window wherever it lies in a block") {
  Simulator random(3);
  constexpr Position k = 30;
  for (Position start = 0; start < 300; start += 7) {
    const Position length = 120 + start;
    const std::string query = random.letters(800);
    std::string window = query.substr(start, length);
    for (Position i = 0; i < k; ++i) window[random.below(length)] = 'N';
    const Problem problem{{query}, {random.letters(start % 90) + window}, k};
    const auto expected = Reference(problem).statistics({.min_length = length}).lengths;
    REQUIRE(expected[start] >= length);
    const Round round(problem, length);
    for (const Kernels* kernels : runnable_kernels()) {
      CHECK(round.lengths(&Round::queue, *kernels) == expected);
    }
  }
}

TEST_CASE("anchors alone find nearly all of a close relative") {
  Simulator random(2);
  const std::string text = random.letters(20'000);
  const Round round({{text}, {random.mutated(text, 0.02)}, 5}, 40);
  for (const Kernels* kernels : runnable_kernels()) {
    CHECK(std::ranges::count(round.lengths(&Round::anchors, *kernels), 0) < 200);
  }
}

TEST_CASE("an instruction set that the CPU lacks is an error") {
  const bool arm = kernels_for(Isa::automatic).isa == Isa::neon;
  CHECK_THROWS_AS(kernels_for(arm ? Isa::avx2 : Isa::neon), Error);
}

}  // namespace
}  // namespace klcf::test
