// Machines are noisy, so a benchmark times both sides of a ratio within each iteration.
#pragma once

#include <chrono>
#include <string>

#include <benchmark/benchmark.h>

#include "examples/simulate/simulation.hpp"
#include "klcf/klcf.hpp"

namespace klcf::bench {

template <class Work>
double seconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  auto result = work();
  benchmark::DoNotOptimize(result);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The best time of the first work over the best of the second, taken in turns.
template <class Above, class Below>
double time_ratio(benchmark::State& state, const Above& above, const Below& below) {
  double first = 1e99;
  double second = 1e99;
  while (state.KeepRunning()) {
    first = std::min(first, seconds_of(above));
    second = std::min(second, seconds_of(below));
  }
  state.counters["seconds"] = second;
  return first / second;
}

inline Genome random_dna(std::size_t size, std::uint64_t seed) {
  return {"random", simulation::Simulator(seed).letters(size), Alphabet::dna};
}

inline Options forward(Engine engine, std::size_t k, unsigned threads = 1) {
  return {.mismatches = k, .strands = Strands::forward, .engine = engine, .threads = threads};
}

/// Three iterations, timed on the clock.
inline void thrice(benchmark::internal::Benchmark* benchmark) {
  benchmark->Iterations(3)->UseRealTime()->Unit(benchmark::kMillisecond);
}

}  // namespace klcf::bench
