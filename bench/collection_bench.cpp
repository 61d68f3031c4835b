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
    benchmark::DoNotOptimize(newick_tree(matrix));
  }
}

BENCHMARK(short_proteins)->Unit(benchmark::kSecond);
BENCHMARK(neighbour_joining)->Arg(4000)->Arg(10'000)->UseRealTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace klcf::bench
