// The estimates: jc and ani, and the sampled acs distance.
#include <array>
#include <cmath>

#include <doctest/doctest.h>

#include "core/dist/sampling.hpp"
#include "klcf/klcf.hpp"
#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

Distance jc(const std::string& first, const std::string& second, const Options& options = {}) {
  return distance(Genome("a", first), Genome("b", second), options, {Metric::jc});
}

TEST_CASE("jc finds the true rate through indels, inversions and foreign sequence") {
  Simulator random(1);
  const std::string ancestor = random.letters(200'000);
  for (const double rate : {0.02, 0.08, 0.15, 0.3}) {
    const Distance found = jc(ancestor, random.evolved(ancestor, {rate, rate / 25, 3, 0.2}));
    CHECK(found.value / rate == doctest::Approx(1).epsilon(0.025));
    if (rate < 0.1) CHECK(std::abs(found.aligned_fractions[0] - 0.8) < 0.02);
  }
}

TEST_CASE("indels alone are no substitutions") {
  Simulator random(2);
  const std::string ancestor = random.letters(100'000);
  CHECK(jc(ancestor, random.evolved(ancestor, {.indels = 0.001})).value < 3e-5);
}

TEST_CASE("ani is the share of columns that match, and those with N do not count") {
  const std::string first = Simulator(3).letters(10'000);
  std::string second = first;
  for (std::size_t i = 50; i < second.size(); i += 100) second[i] = second[i] == 'A' ? 'C' : 'A';
  second.replace(3000, 2000, 2000, 'N');
  const Distance found =
      distance(Genome("a", first), Genome("b", reverse_complement(second)), {}, {Metric::ani});
  CHECK(std::abs(found.value - 99) < 0.01);
  CHECK(found.aligned_fractions == std::array{0.8, 1.0});
  CHECK(jc(second, second) == Distance{.aligned_fractions = {1, 1}});
}

TEST_CASE("an extra, diverged copy of a gene is aligned but does not raise the rate") {
  Simulator random(4);
  const std::string genome = random.letters(20'000);
  const Distance found = jc(genome + random.mutated(genome.substr(5000, 3000), 0.08), genome);
  CHECK(found.value == 0);
  CHECK(found.aligned_fractions[0] > 0.99);
}

TEST_CASE("too little homology gives nan, and a warning that names the pair") {
  std::string warning;
  const Distance found =
      jc(Simulator(5).letters(20'000), Simulator(6).letters(20'000),
         {.observer = {.warning = [&](std::string_view text) { warning = text; }}});
  CHECK(std::isnan(found.value));
  CHECK(warning.starts_with("the value is nan for 1 pair (a and b), with too little homology"));
}

TEST_CASE("jc is for DNA, and is not sampled") {
  const Genome protein("p", "MKLEQF");
  CHECK_THROWS_AS(distance(protein, protein, {}, {Metric::jc}), UsageError);
  CHECK_THROWS_AS(distance(Genome("a", "ACGT"), Genome("a", "ACGT"), {}, {Metric::ani, 100}),
                  UsageError);
}

TEST_CASE("the standard error of a sample is neither too small nor twice too large") {
  Simulator random(7);
  int within = 0;
  double squares = 0;
  constexpr int pairs = 100;
  for (int i = 0; i < pairs; ++i) {
    const std::string ancestor = random.letters(20'000);
    const Genome first("a", ancestor);
    const Genome second("b", random.mutated(ancestor, 0.05));
    const Distance sampled = distance(first, second, {.threads = 1}, {.sample = 100});
    const double errors =
        (sampled.value - distance(first, second, {.threads = 1}).value) / sampled.standard_error;
    within += static_cast<int>(std::abs(errors) <= 1.96);
    squares += errors * errors;
  }
  CHECK(within >= 90);
  CHECK(squares / pairs > 0.25);
}

TEST_CASE("sampled lengths add up beyond 32 bits") {
  const std::vector<Position> lengths(8, 3'000'000'000);
  const Tally tally =
      sampled_tally({0, 4'000'000'000}, lengths, lengths, lengths, 4'000'000'000, {});
  CHECK(tally.shared == 24'000'000'000);
  CHECK(tally.possible == 24'000'000'000);
}

}  // namespace
}  // namespace klcf::test
