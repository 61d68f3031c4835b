// Cells a second by engine, instruction set and k, and the ratios between them.
#include <fmt/format.h>

#include "bench/timing.hpp"
#include "core/base/strings/option_names.hpp"
#include "kernels/kernels.hpp"

namespace klcf::bench {
namespace {

void cells(benchmark::State& state, const Options& options, std::size_t query_size) {
  const Genome query = random_dna(query_size, 1);
  const Genome target = random_dna(400'000, 2);
  while (state.KeepRunning()) benchmark::DoNotOptimize(matching_statistics(query, target, options));
  state.counters["cells"] = {1.0 * query.size() * target.size(),
                             benchmark::Counter::kIsIterationInvariantRate};
}

/// `scalar` takes the same time for every cell, so it gets a slice of the query.
void against_scalar(benchmark::State& state, Engine engine, std::size_t query_size,
                    std::size_t target_size) {
  const Genome query = random_dna(query_size, 1);
  const Genome slice = random_dna(8192, 1);
  const Genome target = random_dna(target_size, 2);
  const Genome part = random_dna(50'000, 2);
  const auto k = static_cast<std::size_t>(state.range(0));
  const double ratio = time_ratio(
      state, [&] { return matching_statistics(slice, part, forward(Engine::scalar, k)); },
      [&] { return matching_statistics(query, target, forward(engine, k)); });
  const double cells = 1.0 * query.size() * target.size();
  state.counters["times_scalar"] = ratio * cells / slice.size() / part.size();
  state.counters["cells_per_second"] = cells / state.counters["seconds"];
}

void two_threads(benchmark::State& state, Engine engine, std::size_t query_size,
                 std::size_t target_size) {
  const Genome query = random_dna(query_size, 1);
  const Genome target = random_dna(target_size, 2);
  const auto on = [&](unsigned threads) {
    return [&, threads] {
      return matching_statistics(query, target, forward(engine, state.range(0), threads));
    };
  };
  state.counters["speedup"] = time_ratio(state, on(1), on(2));
}

BENCHMARK_CAPTURE(against_scalar, queue, Engine::queue, 100'000, 400'000)
    ->Arg(5)
    ->Arg(20)
    ->Arg(100)
    ->Apply(thrice);
BENCHMARK_CAPTURE(against_scalar, bitslice, Engine::bitslice, 200'000, 1'000'000)
    ->Arg(5)
    ->Arg(20)
    ->Arg(100)
    ->Apply(thrice);
BENCHMARK_CAPTURE(two_threads, queue_100b_50Mb, Engine::queue, 100, 50'000'000)
    ->Arg(5)
    ->Apply(thrice);

void register_cells(Engine engine, Isa isa, std::size_t query_size) {
  for (const std::size_t k : {0, 5, 20, 100}) {
    if ((engine == Engine::sweep && k > 20) || (engine == Engine::join && k > 20)) {
      continue;  // Beyond their reach.
    }
    Options options = forward(engine, k);
    options.isa = isa;
    const std::string name = fmt::format("cells/{}/{}/k:{}", name_of(engine), name_of(isa), k);
    benchmark::RegisterBenchmark(name.c_str(), cells, options, query_size)
        ->UseRealTime()
        ->Unit(benchmark::kMillisecond);
  }
}

[[maybe_unused]] const bool cells_registered = [] {
  for (const Engine engine : {Engine::scalar, Engine::constant_space, Engine::lce}) {
    register_cells(engine, Isa::automatic, 1000);
  }
  for (const Engine engine :
       {Engine::queue, Engine::bitslice, Engine::seed, Engine::sweep, Engine::join}) {
    for (const Isa isa : system_info().isas) {
      register_cells(engine, isa, engine == Engine::queue ? 10'000 : 100'000);
    }
  }
  return true;
}();

}  // namespace
}  // namespace klcf::bench
