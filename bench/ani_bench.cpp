// The aligner and the screen on simulated pairs.
#include <cmath>

#include "bench/timing.hpp"
#include "core/aligned/screen/sketch_index.hpp"

namespace klcf::bench {
namespace {

using simulation::Simulator;

/// A fifth is foreign. The argument is the substitutions per site, in ten-thousandths.
void aligned_rate(benchmark::State& state) {
  const double rate = static_cast<double>(state.range(0)) / 10'000;
  Simulator random(state.range(0));
  const std::string ancestor = random.genome_with_repeats(4'000'000);
  const std::string changed = random.evolved(ancestor, {rate});
  const Genome first("a", ancestor + random.letters(ancestor.size() / 4));
  const Genome second(
      "b", random.evolved(changed + random.letters(changed.size() / 4), {0, rate / 10, 5}));
  double differences = 0;  // As they fell, since chance moves a low rate by several percent.
  for (std::size_t i = 0; i < ancestor.size(); ++i) {
    differences += ancestor[i] != changed[i] ? 1 : 0;
  }
  const double truth =
      -0.75 * std::log1p(-differences / static_cast<double>(ancestor.size()) / 0.75);
  while (state.KeepRunning()) {
    const Identity found = identity(first, second, {.threads = 1});
    state.counters["found_over_true"] = found.jc / truth;
    state.counters["aligned"] = found.aligned_fractions[1];
  }
}

/// The arguments are the size, the ani, and the aligned percent. In every other pair, a tenth of
/// the differing columns are gaps.
void screen_misses(benchmark::State& state) {
  const auto size = static_cast<Position>(state.range(0));
  const double differing = 1 - static_cast<double>(state.range(1)) / 100;
  const double share = static_cast<double>(state.range(2)) / 100;
  const Sieve sieve = Sieve::of({100 - 100 * differing, share}).value();
  const auto shared = static_cast<std::size_t>(share * size);
  const auto with_gaps = [&](double gaps) -> simulation::Evolution {
    return {-0.75 * std::log1p(-(1 - gaps) * differing / 0.75), gaps * differing / 3};
  };
  const std::size_t pairs = size > 1'000'000 ? 1000 : 10'000;
  Simulator random(size);
  const std::array<std::string, 2> own{random.letters(size - shared),
                                       random.letters(size - shared)};
  const auto sketch = [&](const std::string& letters) {
    const Genome genome("g", letters, Alphabet::dna);
    return sketch_of(DoubleStrand(genome.text()), sieve.weight(), sieve.limit(size));
  };
  double misses = 0;
  while (state.KeepRunning()) {
    for (std::size_t i = 0; i < pairs && sieve.can_judge(size); ++i) {
      const std::string homologue = random.letters(shared);
      const Sketch first = sketch(own[0] + homologue);
      SketchIndex index(sieve, {size}, first.words.size());
      index.add(0, first.words);
      index.finish(in_order);
      const Sketch second =
          sketch(random.evolved(homologue, with_gaps(i % 2 == 0 ? 0 : 0.1)) + own[1]);
      misses +=
          index.relatives(std::array{SketchIndex::Query{second.words, size, 1}})[0].empty() ? 1 : 0;
    }
  }
  state.counters["misses_in_1000"] = 1000 * misses / static_cast<double>(pairs);
}

void once(benchmark::internal::Benchmark* benchmark) {
  benchmark->Iterations(1)->UseRealTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK(aligned_rate)->ArgsProduct({{1, 10, 100, 500, 800, 1000, 1500, 2000, 2500}})->Apply(once);
BENCHMARK(screen_misses)
    ->Apply([](benchmark::internal::Benchmark* benchmark) {
      for (const int size : {2000, 5000, 20'000, 200'000, 5'000'000}) {
        for (const auto& [ani, aligned] :
             {std::pair(70, 15), {70, 100}, {80, 15}, {90, 15}, {95, 15}, {95, 50}}) {
          benchmark->Args({size, ani, aligned});
        }
      }
    })
    ->Apply(once);

}  // namespace
}  // namespace klcf::bench
