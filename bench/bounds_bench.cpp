// Whether time and memory grow as the algorithms promise.
#include <algorithm>
#include <fstream>

#include <malloc.h>

#include "bench/timing.hpp"

namespace klcf::bench {
namespace {

using simulation::Simulator;

double status_bytes(std::string_view field) {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0;
  for (std::string word; status >> word && word != field;) {
  }
  status >> kilobytes;
  return 1024 * kilobytes;
}

/// How far the work raises the resident memory.
template <class Work>
double bytes_of(const Work& work) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";  // Resets the peak.
  const double before = status_bytes("VmRSS:");
  seconds_of(work);
  return status_bytes("VmHWM:") - before;
}

template <class Large, class Small>
void report_growth(benchmark::State& state, const Large& large, const Small& small) {
  state.counters["time_growth"] = time_ratio(state, large, small);
  state.counters["bytes_small"] = bytes_of(small);
  state.counters["bytes_large"] = bytes_of(large);
}

using Maker = std::string (*)(std::size_t size, std::uint64_t seed);

std::string uniform(std::size_t size, std::uint64_t seed) { return Simulator(seed).letters(size); }
std::string skewed(std::size_t size, std::uint64_t seed) {
  return Simulator(seed).letters(size, "AAAAAAAAAAAAAAAAACGT");
}
std::string periodic(std::size_t size, std::uint64_t seed) {
  return Simulator(seed).mutated(simulation::repeated("AACAT", size), 0.0005);
}

void suffix_tree_tenfold(benchmark::State& state, Maker make) {
  const Genome pattern("m", make(20'000, 1));
  const Genome small("n", make(500'000, 2));
  const Genome large("10n", make(5'000'000, 2));
  const auto against = [&](const Genome& text) {
    return [&] { return longest_match(pattern, text, forward(Engine::suffix_tree, 1)); };
  };
  report_growth(state, against(large), against(small));
}

void suffix_tree_two_threads(benchmark::State& state) {
  const Genome pattern = random_dna(state.range(0), 1);
  const Genome text = random_dna(2'000'000, 2);
  const auto on = [&](unsigned threads) {
    return [&, threads] {
      return longest_match(pattern, text, forward(Engine::suffix_tree, 1, threads));
    };
  };
  state.counters["speedup"] = time_ratio(state, on(1), on(2));
}

/// Each string is one letter with a foreign one in 2,000 places, so one cell in 1,000 mismatches.
void lce_against_scalar(benchmark::State& state) {
  const std::string flat(40'000, 'A');
  const Genome first("a", Simulator(1).mutated(flat, 0.0005, "C"));
  const Genome second("b", Simulator(2).mutated(flat, 0.0005, "G"));
  const auto with = [&](Engine engine) {
    return [&, engine] { return longest_match(first, second, forward(engine, 5)); };
  };
  state.counters["times_scalar"] = time_ratio(state, with(Engine::scalar), with(Engine::lce));
}

/// Two genomes with repeats, 1% apart, of 5 Mb and of 50 Mb.
void seed_tenfold(benchmark::State& state) {
  const auto job = [](std::size_t size) {
    Simulator random(1);
    const std::string ancestor = random.genome_with_repeats(size);
    return [first = Genome("a", ancestor),
            second = Genome("b", random.evolved(ancestor, {0.01, 0.0005}))] {
      return distance(first, second, {.threads = 1});
    };
  };
  report_growth(state, job(50'000'000), job(5'000'000));
}

/// The same for texts that are all one tandem repeat, where every diagonal matches.
void repeat_tenfold(benchmark::State& state, const char* unit, double noise) {
  const auto job = [&](std::size_t size) {
    const auto genome = [&](std::uint64_t seed) {
      Simulator random(seed);
      return Genome("a", random.letters(1000) +
                             random.mutated(simulation::repeated(unit, size), noise) +
                             random.letters(1000));
    };
    return
        [first = genome(1), second = genome(2)] { return distance(first, second, {.threads = 1}); };
  };
  report_growth(state, job(state.range(0)), job(state.range(0) / 10));
}

/// Two relatives, 1% apart, a share of which is one tandem repeat.
void ani_tenfold(benchmark::State& state, const char* unit, double share) {
  const auto job = [&](std::size_t size) {
    Simulator random(1);
    const auto repeat = static_cast<std::size_t>(share * static_cast<double>(size));
    std::string ancestor = random.genome_with_repeats(size - repeat);
    ancestor.insert(ancestor.size() / 2, random.mutated(simulation::repeated(unit, repeat), 0.01));
    return [first = Genome("a", ancestor),
            second = Genome("b", random.evolved(ancestor, {0.01, 0.001, 5}))] {
      return identity(first, second, {.threads = 1});
    };
  };
  report_growth(state, job(state.range(0)), job(state.range(0) / 10));
}

BENCHMARK_CAPTURE(ani_tenfold, dispersed, "", 0)->Arg(5'000'000)->Arg(50'000'000)->Apply(thrice);
BENCHMARK_CAPTURE(ani_tenfold, poly_a, "A", 0.5)->Arg(50'000'000)->Apply(thrice);
BENCHMARK_CAPTURE(ani_tenfold, tandem, "AATGGCTTAGCATCCGATTACAGGT", 0.5)
    ->Arg(2'000'000)
    ->Arg(50'000'000)
    ->Apply(thrice);
BENCHMARK_CAPTURE(suffix_tree_tenfold, uniform, uniform)->Apply(thrice);
BENCHMARK_CAPTURE(suffix_tree_tenfold, skewed, skewed)->Apply(thrice);
BENCHMARK_CAPTURE(suffix_tree_tenfold, periodic, periodic)->Apply(thrice);
BENCHMARK(suffix_tree_two_threads)->Arg(20)->Arg(20'000)->Apply(thrice);
BENCHMARK(lce_against_scalar)->Apply(thrice);
BENCHMARK(seed_tenfold)->Apply(thrice)->Iterations(1);
BENCHMARK_CAPTURE(repeat_tenfold, poly_a, "A", 0)->Arg(1'000'000)->Apply(thrice);
BENCHMARK_CAPTURE(repeat_tenfold, n, "N", 0)->Arg(1'000'000)->Apply(thrice);
BENCHMARK_CAPTURE(repeat_tenfold, tandem, "AATGG", 0)->Arg(1'000'000)->Apply(thrice);
BENCHMARK_CAPTURE(repeat_tenfold, mutated_tandem, "AATGG", 0.01)->Arg(100'000)->Apply(thrice);

}  // namespace
}  // namespace klcf::bench
