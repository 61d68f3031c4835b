// Measures the planner's constants again. Each benchmark runs one step alone, and gives its time
// over what core/exact/search/costs.hpp predicts. Where that stands out from the others, revise the
// constants that the step's cost is made of.
#include "bench/timing.hpp"
#include "core/exact/search/statistics.hpp"
#include "parallel/exact/comparison.hpp"
#include "parallel/exact/cost_model.hpp"
#include "parallel/exact/one_pass.hpp"
#include "parallel/exact/prover.hpp"
#include "parallel/exact/rungs.hpp"

namespace klcf::bench {
namespace {

template <class Work>
void report(benchmark::State& state, double predicted, const Work& work) {
  double best = 1e99;
  while (state.KeepRunning()) best = std::min(best, seconds_of(work));
  state.counters["measured_over_predicted"] = 1e9 * best / predicted;
}

struct Structure {
  double (CostModel::*cost)() const;
  std::size_t (*build)(const PreparedTarget&);
};

constexpr Structure bit_planes{
    &CostModel::planes_cost, [](const PreparedTarget& target) -> std::size_t {
      return BitPlanes(target.target(), target.kernels().vector_bytes, target.scan_cap(), in_order)
          .strip();
    }};
constexpr Structure word_index{
    &CostModel::index_cost, [](const PreparedTarget& target) -> std::size_t {
      return WordIndex(target.text(), target.shape(), in_order).positions()[0];
    }};

/// The argument is the target's size.
void costs_of_building(benchmark::State& state, Structure structure) {
  const PreparedTarget target(Target(random_dna(state.range(0), 2).text(), Strands::forward), {});
  report(state, (CostModel(target, 1, 1).*structure.cost)(),
         [&] { return structure.build(target); });
}

/// One round of windows at every position. The arguments are the target's size, k, and how many
/// times as long as a chance match the windows are.
void costs_of_a_round(benchmark::State& state, Engine engine, std::size_t query_size) {
  const Options options = forward(engine, state.range(1));
  const PreparedTarget target(Target(random_dna(state.range(0), 2).text(), Strands::forward),
                              options);
  const Genome query = random_dna(query_size, 1);
  const Staircase ceiling = ceiling_of(query.text(), target.k());
  const auto length = static_cast<Position>(state.range(2) * target.chance_length(0.8));
  Call call(options);
  const Strategy strategy(target, query.size());
  const auto round = [&] {
    StatisticsGoal goal(ceiling, {0, query.size()});
    SplitGoal whole(goal);
    return Prover(query.text(), target, strategy, call, 1)
        .prove(whole, {length, length}, Meter(call.reporter));
  };
  round();  // It builds the structures.
  report(state, strategy.cost_of(uncovered({}, ceiling, {0, query.size()}, {length, length})),
         round);
}

/// A pass for both genomes, without the rounds after it. The arguments are their size and k.
void costs_of_a_pass(benchmark::State& state, Engine engine) {
  const Options options = forward(engine, state.range(1));
  const PreparedTarget target(Target(random_dna(state.range(0), 2).text(), Strands::forward),
                              options);
  const Genome query = random_dna(state.range(0), 1);
  const auto plan = plan_pass(query.text(), target, Ways::both, 0, {1, std::size_t{1} << 32U});
  if (!plan) return state.SkipWithError("there is no pass for this pair");
  Call call(options);
  report(state, plan->choice.cost - plan->rounds_cost, [&] {
    return run_pass(query.text(), target, *plan, Ways::both, call, 1, Meter(call.reporter, 0));
  });
}

/// All the rounds for 10,000 samples, by the engines that are expected to be best.
void costs_of_rungs(benchmark::State& state) {
  const Options options = forward(Engine::automatic, state.range(1));
  const PreparedTarget target(Target(random_dna(state.range(0), 2).text(), Strands::forward),
                              options);
  const Genome genome = random_dna(2'000'000, 1);
  const PreparedQuery query(genome.text(), target.k());
  std::vector<Position> samples;
  for (Position p = 0; p < genome.size(); p += 200) samples.push_back(p);
  const Histogram& letters = target.target().composition();
  Call call(options);
  const auto rounds = [&] {
    return Comparison(query, target, call, {1, genome.size()})
        .lengths_at(samples, Meter(call.reporter, 0));
  };
  rounds();  // It builds the structures.
  report(state, RungPlanner(target, {letters, letters}, {10'000}).cost(), rounds);
}

void sizes(benchmark::internal::Benchmark* benchmark) {
  thrice(benchmark->Arg(30'000)->Arg(4'000'000));
}

BENCHMARK_CAPTURE(costs_of_building, planes, bit_planes)->Apply(sizes);
BENCHMARK_CAPTURE(costs_of_building, index, word_index)->Apply(sizes);
BENCHMARK_CAPTURE(costs_of_a_round, scalar, Engine::scalar, 2000)
    ->Args({30'000, 5, 1})
    ->Apply(thrice);
BENCHMARK_CAPTURE(costs_of_a_round, constant_space, Engine::constant_space, 2000)
    ->Args({30'000, 5, 1})
    ->Apply(thrice);
BENCHMARK_CAPTURE(costs_of_a_round, queue, Engine::queue, 20'000)
    ->ArgsProduct({{300, 100'000}, {5, 100}, {1}})
    ->Apply(thrice);
BENCHMARK_CAPTURE(costs_of_a_round, bitslice, Engine::bitslice, 20'000)
    ->ArgsProduct({{30'000, 1'000'000}, {5, 100}, {1}})
    ->Apply(thrice);
BENCHMARK_CAPTURE(costs_of_a_round, seed, Engine::seed, 500'000)
    ->ArgsProduct({{30'000, 4'000'000}, {2, 5}, {1, 3}})
    ->Apply(thrice);
BENCHMARK_CAPTURE(costs_of_a_pass, sweep, Engine::sweep)
    ->ArgsProduct({{16'000, 160'000}, {5, 20}})
    ->Apply(thrice);
BENCHMARK_CAPTURE(costs_of_a_pass, join, Engine::join)
    ->ArgsProduct({{100'000, 1'000'000}, {2, 5, 10, 20}})
    ->ArgsProduct({{5'000'000}, {5, 7}})
    ->Apply(thrice);
BENCHMARK(costs_of_rungs)->ArgsProduct({{100'000, 4'000'000}, {5, 10, 20}})->Apply(thrice);

}  // namespace
}  // namespace klcf::bench
