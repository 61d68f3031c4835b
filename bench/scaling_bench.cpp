// Every engine and command at 1, 2, 4 ... all threads. The work grows with the threads, so each
// point runs for seconds on any machine. scripts/benchmark sets KLCF_BENCH_THREADS and
// KLCF_BENCH_QUICK.
#include <atomic>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <future>
#include <map>
#include <numeric>
#include <thread>

#include <fmt/format.h>
#include <malloc.h>

#include "bench/timing.hpp"
#include "core/base/strings/option_names.hpp"
#include "core/base/system/checksum.hpp"

namespace klcf::bench {
namespace {

/// An input, and a call on it that returns a checksum of its output.
struct Work {
  double units;
  std::function<std::uint64_t(unsigned threads)> run;
};

struct Job {
  std::string name;
  std::string unit;
  bool waits_on_memory;
  /// At a scale of 1, about a second for one core.
  std::function<Work(double scale)> make;
};

unsigned setting(const char* name, unsigned usual) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe)
  return value == nullptr ? usual : static_cast<unsigned>(std::strtoul(value, nullptr, 10));
}

const bool is_quick = setting("KLCF_BENCH_QUICK", 0) != 0;

std::size_t scaled(double count, double scale) {
  return static_cast<std::size_t>(std::ceil(count * scale));
}

/// So many that their pairs grow with the scale.
std::size_t paired(double count, double scale) { return scaled(count, std::sqrt(scale)) + 1; }

template <class Value>
std::uint64_t sum_of(const std::vector<Value>& values) {
  return checksum_of(std::as_bytes(std::span(values)));
}

std::vector<Genome> relatives(std::size_t count, std::size_t size, double rate) {
  const std::string ancestor = simulation::Simulator(1).genome_with_repeats(size);
  std::vector<Genome> genomes;
  while (genomes.size() < count) {
    genomes.emplace_back(
        "g", simulation::Simulator(2 + genomes.size()).evolved(ancestor, {rate / 2, rate / 40}),
        Alphabet::dna);
  }
  return genomes;
}

/// Copies share their letters, and are searched as often as they come.
std::vector<Genome> repeated_to(std::vector<Genome> genomes, std::size_t count) {
  genomes.reserve(count);
  for (std::size_t i = 0; genomes.size() < count; ++i) genomes.push_back(genomes[i]);
  return genomes;
}

/// A growing query against a fixed target.
Job pair_job(std::string name, Engine engine, std::size_t k, double query_size,
             std::size_t target_size, bool longest_only = false) {
  const auto make = [=](double scale) {
    const Genome query = random_dna(std::min(scaled(query_size, scale), max_genome_size / 4), 1);
    const Genome target = random_dna(target_size, 2);
    return Work{1e-9 * query.size() * target.size(), [=](unsigned threads) {
                  const Options options = forward(engine, k, threads);
                  if (!longest_only) {
                    return sum_of(matching_statistics(query, target, options).lengths);
                  }
                  const Match best = longest_match(query, target, options);
                  return sum_of(std::vector{best.length, best.first.start, best.second.start});
                }};
  };
  return {std::move(name), "Gcells", target_size > 1'000'000, make};
}

Job engine_job(Engine engine, std::size_t k, double query_size, std::size_t target_size) {
  return pair_job(fmt::format("engine/{}", name_of(engine)), engine, k, query_size, target_size,
                  engine == Engine::suffix_tree);
}

Job dist_job(std::string_view kind, double count, std::size_t size, double rate) {
  const auto make = [=](double scale) {
    const Collection genomes(relatives(
        paired(count, scale), is_quick ? std::min<std::size_t>(size, 300'000) : size, rate));
    const auto all = static_cast<double>(genomes.names().size());
    return Work{all * (all - 1) / 2, [=](unsigned threads) {
                  std::vector<double> values;
                  for_each_distance(
                      genomes,
                      [&](auto, auto, const Distance& found) { values.push_back(found.value); },
                      {.threads = threads});
                  return sum_of(values);
                }};
  };
  return {fmt::format("dist/{}", kind), "pairs", size > 1'000'000, make};
}

Work ani_work(double scale) {
  const Collection genomes(relatives(paired(50, scale), 1'000'000, 0.03));
  const auto all = static_cast<double>(genomes.names().size());
  return {all * (all - 1) / 2, [=](unsigned threads) {
            std::vector<double> values;
            for_each_identity(
                genomes, [&](auto, auto, const Identity& found) { values.push_back(found.ani); },
                {.threads = threads});
            return sum_of(values);
          }};
}

Work snps_work(double scale) {
  const std::vector<Genome> drafts = relatives(12, 3'000'000, 1e-5);
  const Collection genomes(repeated_to(drafts, scaled(150, scale)));
  return {static_cast<double>(genomes.names().size()), [=](unsigned threads) {
            const Options options{.threads = threads};
            return sum_of(SnpCalls(genomes, options, {drafts[0]}).clusters(20, options));
          }};
}

Work find_work(double scale) {
  const std::vector<Genome> genomes = repeated_to(relatives(1, 2'000'000, 0), scaled(10, scale));
  std::vector<Pattern> patterns;
  for (Position p = 0; p < 2000; ++p) {
    patterns.push_back({"p", simulation::Simulator(p).letters(20)});
  }
  return {2.0 * static_cast<double>(genomes.size()), [=](unsigned threads) {
            std::vector<std::size_t> starts;
            for_each_site(patterns, genomes,
                          [&](const Site& site) { starts.push_back(site.start); },
                          {.mismatches = 3, .threads = threads});
            return sum_of(starts);
          }};
}

/// Linux keeps the peak of a process's memory, and lets it start that anew.
void reset_peak() {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;
}

double peak_bytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {
  }
  double kilobytes = 0;
  status >> kilobytes;
  return 1024 * kilobytes;
}

/// Repeats the work for as long as a point should last, and returns its units a second.
double rate_of(const Work& work, unsigned threads) {
  const double least_seconds = is_quick ? 0.1 : 2.5;
  double seconds = 0;
  double calls = 0;
  for (; seconds < least_seconds; ++calls) seconds += seconds_of([&] { return work.run(threads); });
  return work.units * calls / seconds;
}

/// A filter skips more of a larger input, so rates on two inputs say little about threads. The gain
/// is therefore over the thread count before this one, on this one's input.
void scaling(benchmark::State& state, const Job& job, unsigned threads) {
  const double unit_scale = is_quick ? 0.15 : 1;
  static std::map<std::string, std::uint64_t> on_one_thread;
  {
    const Work same = job.make(unit_scale);
    if (!on_one_thread.contains(job.name)) on_one_thread[job.name] = same.run(1);
    if (threads > 1 && same.run(threads) != on_one_thread[job.name]) {
      return state.SkipWithError("the output differs from one thread's");
    }
  }
  const Work work = job.make(unit_scale * threads);
  reset_peak();
  double rate = 0;
  while (state.KeepRunning()) rate = rate_of(work, threads);
  state.counters["rate"] = rate;
  state.counters["peak_bytes"] = peak_bytes();
  if (threads > 1) state.counters["gain"] = rate / rate_of(work, std::bit_floor(threads - 1));
  state.counters["waits_on_memory"] = job.waits_on_memory ? 1 : 0;
  state.SetLabel(job.unit);
}

/// Each thread sums an array of its own, far larger than its share of any cache.
void bandwidth(benchmark::State& state, unsigned threads) {
  const std::size_t words = std::max<std::size_t>((std::size_t{128} << 20) / threads, 8 << 20);
  std::vector<std::future<double>> rates;
  std::atomic<unsigned> ready = 0;
  const auto read = [&] {
    const std::vector<std::uint64_t> values(words, 1);
    for (++ready; ready < threads;) std::this_thread::yield();
    double seconds = 0;
    double bytes = 0;
    for (; seconds < (is_quick ? 0.3 : 2.5); bytes += 8.0 * static_cast<double>(words)) {
      seconds += seconds_of([&] { return std::reduce(values.begin(), values.end()); });
    }
    return bytes / seconds / 1e9;
  };
  while (state.KeepRunning()) {
    while (rates.size() < threads) rates.push_back(std::async(std::launch::async, read));
    for (std::future<double>& rate : rates) state.counters["rate"] += rate.get();
  }
  state.counters["waits_on_memory"] = 1;
  state.SetLabel("GB");
}

[[maybe_unused]] const bool scaling_registered = [] {
  const std::vector<Job> jobs{
      engine_job(Engine::scalar, 5, 8000, 50'000),
      engine_job(Engine::constant_space, 5, 8000, 50'000),
      engine_job(Engine::lce, 5, 4000, 50'000),
      engine_job(Engine::suffix_tree, 1, 2e6, 20'000),
      engine_job(Engine::queue, 5, 1e5, 400'000),
      engine_job(Engine::bitslice, 20, 2e5, 1'000'000),
      engine_job(Engine::sweep, 20, 5e5, 400'000),
      engine_job(Engine::seed, 5, 2e6, 4'000'000),
      engine_job(Engine::join, 5, 4e6, 4'000'000),
      pair_job("lcf/large-pair", Engine::automatic, 5, 5e6, 5'000'000, true),
      pair_job("ms/large-pair", Engine::automatic, 5, 5e6, 5'000'000),
      dist_job("mitochondria", 30, 16'000, 0.2),
      dist_job("bacteria", 2, 1'500'000, 1),
      {"ani/bacteria", "pairs", true, ani_work},
      {"snps/bacteria", "genomes", true, snps_work},
      {"find/primers", "Mb", false, find_work}};
  const unsigned most = std::max(setting("KLCF_BENCH_THREADS", system_info().threads), 1U);
  const auto add = [&](std::string_view name, const auto& run) {
    for (unsigned doubled = 1; doubled / 2 < most; doubled *= 2) {
      const unsigned threads = std::min(doubled, most);
      benchmark::RegisterBenchmark(fmt::format("scaling/{}/threads:{}", name, threads).c_str(), run,
                                   threads)
          ->Iterations(1)
          ->UseRealTime()
          ->Unit(benchmark::kSecond);
    }
  };
  for (const Job& job : jobs) {
    add(job.name,
        [job](benchmark::State& state, unsigned threads) { scaling(state, job, threads); });
  }
  add("memory/bandwidth", bandwidth);

  benchmark::AddCustomContext("compiler", KLCF_COMPILER);
  benchmark::AddCustomContext("instruction_set", std::string(name_of(system_info().isas.back())));
  return true;
}();

}  // namespace
}  // namespace klcf::bench
