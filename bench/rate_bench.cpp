// jc on simulated pairs of 1 Mb with indels, inversions and a fifth of foreign sequence.
#include "bench/timing.hpp"

namespace klcf::bench {
namespace {

/// The arguments are the true rate in thousandths, k, and the substitutions for each indel.
void simulated_rate(benchmark::State& state) {
  const double rate = static_cast<double>(state.range(0)) / 1000;
  simulation::Simulator random(state.range(0));
  const std::string ancestor = random.letters(1'000'000);
  const Genome first("a", ancestor);
  const Genome second(
      "b", random.evolved(ancestor, {rate, rate / static_cast<double>(state.range(2)), 5, 0.2}));
  while (state.KeepRunning()) {
    const Distance found =
        distance(first, second, {static_cast<std::size_t>(state.range(1))}, {Metric::jc});
    state.counters["found_over_true"] = found.value / rate;
    state.counters["aligned"] = found.aligned_fractions[0];
  }
}

BENCHMARK(simulated_rate)
    ->ArgsProduct({{1, 10, 50, 100, 150, 200, 300}, {5, 15}, {10, 50}})
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace klcf::bench
