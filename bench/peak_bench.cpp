// Each kernel's share of the core's peak rate of vector operations. The kernels run alone, on
// windows that nothing matches, and only the arithmetic that their method needs is counted.
#if defined(__x86_64__)

#include <bit>
#include <cmath>

#include <immintrin.h>

#include "bench/timing.hpp"
#include "core/exact/search/statistics.hpp"
#include "kernels/kernels.hpp"
#include "parallel/exact/one_pass.hpp"

namespace klcf::bench {
namespace {

constexpr double peak_operations = 12e8;

/// Twelve independent chains keep every vector unit busy.
[[gnu::target("avx512f")]] int run_at_peak() {
  for (std::int64_t i = 0; i < static_cast<std::int64_t>(peak_operations / 12); ++i) {
    asm volatile(
        ".irp r,0,1,2,3,4,5,6,7,8,9,10,11\n vpternlogd $0x96, %%zmm14, %%zmm15, %%zmm\\r\n.endr" ::
            : "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", "xmm9",
              "xmm10", "xmm11");
  }
  _mm256_zeroupper();
  return 0;
}

[[gnu::target("avx2")]] int run_at_avx2_peak() {
  for (std::int64_t i = 0; i < static_cast<std::int64_t>(peak_operations / 12); ++i) {
    asm volatile(".irp r,0,1,2,3,4,5,6,7,8,9,10,11\n vpxor %%ymm15, %%ymm\\r, %%ymm\\r\n.endr" ::
                     : "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8",
                       "xmm9", "xmm10", "xmm11");
  }
  _mm256_zeroupper();
  return 0;
}

void share_of_peak(benchmark::State& state, Engine engine, Position k, Position length) {
  const Kernels& kernels = kernels_for(Isa::automatic);
  if (kernels.isa != Isa::avx512) return state.SkipWithError("needs AVX-512");
  const Genome query = random_dna(engine == Engine::queue ? 4000 : 100'000, 1);
  const Target target(random_dna(1'000'000, 2).text(), Strands::forward);
  const Pair pair{query.text(), target.text(), k};
  const Staircase ceiling = ceiling_of(pair.query, k);
  StatisticsGoal goal(ceiling, {0, query.size()});
  Findings findings(goal, length);
  const Windows windows = goal.windows({length, length});
  const BitPlanes planes(target, kernels.vector_bytes, length, in_order);
  const WordIndex index(pair.target, WordShape(target), in_order);
  const SeedPlans plans(index.shape(), k, windows.size());
  LargeVector<Probe> probes;
  for (const Interval window : engine == Engine::seed ? windows : Windows()) {
    probes.push_back({window, 0});
  }
  const Lookups lookups(pair.query, {&probes, 1}, plans, index.shape(), in_order);
  LargeVector<Lookup> buffer;
  const std::span<const Lookup> sorted = lookups.tile(0, 1, buffer);

  const double cells = 1.0 * query.size() * pair.target.size();
  double operations = 0;
  if (engine == Engine::bitslice) {  // Two for each digit of a counter, and one for the verdict.
    operations = cells / 512 * (2 * (std::bit_width(std::max(k, length - k - 1)) + 1) + 1);
  } else if (engine == Engine::queue) {
    // Two compares and k + 1 shifts; or the sieve's two compares, two sums and a maximum.
    operations = cells / 64 * (k <= kernels.max_register_k ? k + 3 : 5);
  }
  for (const Lookup lookup : sorted) {  // Four for each flank of 32 entries.
    const Piece& piece = plans.pieces()[lookup.piece];
    const double entries =
        (1.0 + 3 * piece.radius * piece.letters) * (pair.target.size() >> 2 * piece.letters);
    operations += entries / 32 * (piece.left_mask != 0 && piece.right_mask != 0 ? 8 : 4);
  }
  const double ratio = time_ratio(state, run_at_peak, [&] {
    Windows crowded;
    if (engine == Engine::queue) kernels.queue({pair, windows, {0, pair.target.size()}}, findings);
    if (engine == Engine::bitslice) {
      kernels.bitslice({pair, windows, {0, planes.strip()}}, planes, findings);
    }
    if (engine == Engine::seed) {
      kernels.seed({pair, index, plans.pieces(), lookups.letters(), sorted}, findings, crowded);
    }
    return crowded.size();
  });
  state.counters["share_of_peak"] = ratio * operations / peak_operations;
  state.counters["cells_per_second"] = cells / state.counters["seconds"];
}

/// A whole pass for both genomes, whose time includes sorting and the following of leads.
void pass_share_of_peak(benchmark::State& state, Engine engine, std::size_t k, std::size_t size) {
  const Isa isa = kernels_for(Isa::automatic).isa;
  if (isa == Isa::sse2) return state.SkipWithError("needs AVX2");
  const Genome query = random_dna(size, 1);
  const Options options = forward(engine, k);
  const PreparedTarget target(Target(random_dna(size, 2).text(), Strands::forward), options);
  const std::optional<PassPlan> plan =
      plan_pass(query.text(), target, Ways::both, 0, {1, std::size_t{1} << 32U});
  if (!plan) return state.SkipWithError("there is no pass for this pair");

  const double vectors = 1.0 * query.size() * query.size() / 512;
  double operations = 0;
  if (plan->family == nullptr) {  // One for each digit of a counter, and two more.
    operations =
        vectors * static_cast<double>(std::bit_width(std::max(k, plan->length - k - 1)) + 3);
  } else {  // Two for each letter beside the seed, and seven for each further placement.
    const double weight = plan->family->weight();
    for (const SpacedSeed& seed : plan->family->seeds) {
      operations += vectors * std::pow(0.25, weight) *
                    (2 * (plan->length - weight) + 7 * (seed.placements() - 1));
    }
  }
  // AVX2 has half the bits, and needs at least two operations for each one of three inputs.
  if (isa == Isa::avx2) operations *= 4;
  Call call(options);
  const double ratio = time_ratio(state, isa == Isa::avx2 ? run_at_avx2_peak : run_at_peak, [&] {
    return run_pass(query.text(), target, *plan, Ways::both, call, 1, Meter(call.reporter, 0));
  });
  state.counters["share_of_peak"] = ratio * operations / peak_operations;
}

BENCHMARK_CAPTURE(pass_share_of_peak, sweep_k5_16kb, Engine::sweep, 5, 16'000)->Apply(thrice);
BENCHMARK_CAPTURE(pass_share_of_peak, sweep_k20_160kb, Engine::sweep, 20, 160'000)->Apply(thrice);
BENCHMARK_CAPTURE(pass_share_of_peak, join_k5_160kb, Engine::join, 5, 160'000)->Apply(thrice);
BENCHMARK_CAPTURE(pass_share_of_peak, join_k5_5Mb, Engine::join, 5, 5'000'000)->Apply(thrice);
BENCHMARK_CAPTURE(pass_share_of_peak, join_k10_2Mb, Engine::join, 10, 2'000'000)->Apply(thrice);
BENCHMARK_CAPTURE(share_of_peak, queue_registers_k5, Engine::queue, 5, 28)->Apply(thrice);
BENCHMARK_CAPTURE(share_of_peak, queue_rings_k100, Engine::queue, 100, 200)->Apply(thrice);
BENCHMARK_CAPTURE(share_of_peak, bitslice_k20, Engine::bitslice, 20, 53)->Apply(thrice);
BENCHMARK_CAPTURE(share_of_peak, bitslice_k100, Engine::bitslice, 100, 200)->Apply(thrice);
BENCHMARK_CAPTURE(share_of_peak, seed_k5, Engine::seed, 5, 23)->Apply(thrice);

}  // namespace
}  // namespace klcf::bench

#endif
