// `auto` against the best single engine, over sizes, k, alphabets and similarity.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "bench/timing.hpp"
#include "core/base/strings/option_names.hpp"

namespace klcf::bench {
namespace {

using Clock = std::chrono::steady_clock;

struct Case {
  std::size_t query_size;
  std::size_t target_size;
  std::size_t k;
  Alphabet alphabet;
  bool related;
  bool longest;
};

class Contest {
 public:
  explicit Contest(const Case& given) : case_(given), genomes_(make_genomes(given)) {}

  /// A run that passes the limit is cut off, and counts as endless.
  [[nodiscard]] double seconds_with(Engine engine, double limit) const {
    Options options = forward(engine, case_.k);
    const auto deadline = Clock::now() + std::chrono::duration<double>(limit);
    if (limit > 1e-3) options.observer.cancelled = [&] { return Clock::now() > deadline; };
    try {
      return seconds_of([&]() -> std::size_t {
        const auto& [query, target] = genomes_;
        return case_.longest ? longest_match(query, target, options).length
                             : matching_statistics(query, target, options).size();
      });
    } catch (const Cancelled&) {
      return 1e99;
    }
  }

 private:
  static std::pair<Genome, Genome> make_genomes(const Case& given) {
    const std::string_view letters =
        given.alphabet == Alphabet::dna ? simulation::bases : simulation::amino_acids;
    simulation::Simulator random(1);
    const std::string target = random.letters(given.target_size, letters);
    const std::string query =
        random.mutated(target.substr(0, given.query_size), given.related ? 0.05 : 1, letters);
    return {Genome("query", query, given.alphabet), Genome("target", target, given.alphabet)};
  }

  Case case_;
  std::pair<Genome, Genome> genomes_;
};

void choice(benchmark::State& state, const Case& given) {
  const Contest contest(given);
  std::map<Engine, double> rivals{
      {Engine::queue, 1e99}, {Engine::bitslice, 1e99}, {Engine::seed, 1e99}};
  if (given.query_size * given.target_size <= 10'000) rivals[Engine::scalar] = 1e99;
  double automatic = 1e99;
  while (state.KeepRunning()) {
    automatic = std::min(automatic, contest.seconds_with(Engine::automatic, 1e6));
    for (auto& [engine, best] : rivals) {
      best = std::min(best, contest.seconds_with(engine, 1.1 * automatic));
    }
  }
  const auto& [engine, best] =
      *std::ranges::min_element(rivals, {}, [](auto rival) { return rival.second; });
  state.counters["auto_over_best"] = std::max(1.0, automatic / best);
  state.counters["auto_seconds"] = automatic;
  state.SetLabel(std::string(name_of(best < automatic ? engine : Engine::automatic)));
}

[[maybe_unused]] const bool grid_registered = [] {
  const std::vector<std::pair<std::size_t, std::size_t>> sizes{
      {100, 100},       {1000, 1000},       {10'000, 10'000},
      {100, 1'000'000}, {100'000, 100'000}, {1'000'000, 1'000'000}};
  for (const auto& [query, target] : sizes) {
    for (const std::size_t k : {0, 2, 5, 20, 100}) {
      for (unsigned kind = 0; kind < 8; ++kind) {
        const Case given{query,
                         target,
                         k,
                         kind % 2 == 0 ? Alphabet::dna : Alphabet::protein,
                         kind / 2 % 2 == 1,
                         kind >= 4};
        const std::string name = fmt::format(
            "choice/{}/{}x{}/k:{}/{}/{}", given.longest ? "lcf" : "ms", query, target, k,
            kind % 2 == 0 ? "dna" : "protein", given.related ? "related" : "unrelated");
        const auto rounds = static_cast<int>(
            std::clamp<std::size_t>(200'000 / target, k < 20 || query < target ? 3 : 1, 200));
        benchmark::RegisterBenchmark(name.c_str(), choice, given)
            ->Iterations(rounds)
            ->Unit(benchmark::kMillisecond);
      }
    }
  }
  return true;
}();

}  // namespace
}  // namespace klcf::bench
