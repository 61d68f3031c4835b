#include "core/base/sequence/interval_set.hpp"

#include <doctest/doctest.h>

#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

TEST_CASE("a set of intervals gives the parts that a flag for each position gives") {
  constexpr std::size_t size = 20'000;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Simulator random(seed);
    IntervalSet set;
    std::vector<bool> is_held(size);
    // Thousands of short ones fill many chunks, and a few long ones then span several.
    for (int round = 0; round < 3000; ++round) {
      const std::size_t length = random.below(round % 500 == 499 ? 6000 : 6);
      const auto start = static_cast<Position>(random.below(size - length));
      const Interval wanted{start, static_cast<Position>(start + length)};
      std::vector<Interval> expected;
      for (Position p = wanted.start; p < wanted.end; ++p) {
        if (is_held[p]) continue;
        if (expected.empty() || expected.back().end != p) expected.push_back({p, p});
        ++expected.back().end;
        is_held[p] = true;
      }
      std::vector<Interval> parts;
      const auto keep = [&](Interval part) { parts.push_back(part); };
      if (seed % 2 == 0) {
        set.take(wanted, keep);
      } else {
        set.for_each_lacking(wanted, keep);
        set.add(wanted);
      }
      REQUIRE(parts == expected);
    }
  }
}

}  // namespace
}  // namespace klcf::test
