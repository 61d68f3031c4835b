// All-vs-all runs and their trees.
#include <algorithm>
#include <cmath>

#include "bench/timing.hpp"

namespace klcf::bench {
namespace {

Collection family(std::size_t count, std::size_t size, std::string_view letters, double noise) {
  simulation::Simulator random(1);
  const std::string ancestor = random.letters(size, letters);
  std::vector<Genome> genomes;
  while (genomes.size() < count) {
    genomes.emplace_back(std::to_string(genomes.size()), random.mutated(ancestor, noise, letters));
  }
  return Collection(genomes);
}

void dist_two_threads(benchmark::State& state) {
  const Collection collection = family(24, 16'000, simulation::bases, 0.15);
  const auto on = [&](unsigned threads) {
    return [&, threads] { return distance_matrix(collection, {.threads = threads}); };
  };
  state.counters["speedup"] = time_ratio(state, on(1), on(2));
}

/// `pair_seconds` is a rough guess. A larger machine gets more genomes, to keep all its cores busy.
void pairs(benchmark::State& state, std::size_t size, double noise, double pair_seconds) {
  const double seconds = std::clamp(system_info().threads, 8U, 24U);
  const auto count = static_cast<std::size_t>(std::sqrt(2 * seconds / pair_seconds));
  const Collection collection = family(count, size, simulation::bases, noise);
  const Options options{.threads = static_cast<unsigned>(state.range(0))};
  while (state.KeepRunning()) benchmark::DoNotOptimize(distance_matrix(collection, options));
  state.counters["pairs"] = {static_cast<double>(count * (count - 1)) / 2,
                             benchmark::Counter::kIsIterationInvariantRate};
}

/// 1, 2, 4 and so on, and all that the machine has.
void thread_counts(benchmark::internal::Benchmark* benchmark) {
  const unsigned all = system_info().threads;
  for (unsigned threads = 1; threads < all; threads *= 2) benchmark->Arg(threads);
  benchmark->Arg(all)->ArgName("threads")->UseRealTime()->Unit(benchmark::kMillisecond);
}

void short_proteins(benchmark::State& state) {
  constexpr std::size_t count = 1000;
  const Collection collection = family(count, 300, simulation::amino_acids, 1);
  while (state.KeepRunning()) benchmark::DoNotOptimize(distance_matrix(collection, {.threads = 1}));
  state.counters["pairs"] = {count * (count - 1) / 2.0,
                             benchmark::Counter::kIsIterationInvariantRate};
}

void neighbour_joining(benchmark::State& state) {
  DistanceMatrix matrix(std::vector<std::string>(state.range(0), "genome"));
  simulation::Simulator random(1);
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      matrix.set(i, j, 1 + 1e-6 * static_cast<double>(random.below(1'000'000)));
    }
  }
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(newick_tree(matrix, static_cast<unsigned>(state.range(1))));
  }
}

BENCHMARK_CAPTURE(pairs, outbreak_30kb, 30'000, 0.002, 2e-4)->Apply(thread_counts);
BENCHMARK_CAPTURE(pairs, mitochondria_16kb, 16'000, 0.15, 5e-3)->Apply(thread_counts);
BENCHMARK(dist_two_threads)->Apply(thrice);
BENCHMARK(short_proteins)->Unit(benchmark::kSecond);
BENCHMARK(neighbour_joining)
    ->ArgsProduct({{5000}, {1, 2}})
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace klcf::bench
