// Many callers on one Index or Collection, some of whom cancel or throw. KLCF_STRESS_ROUNDS sets
// the number of rounds.
#include <array>
#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <thread>

#include <doctest/doctest.h>

#include "klcf/klcf.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/identities.hpp"

namespace klcf::test {
namespace {

struct Thrown {};

/// Callbacks that fail at a few of their calls, whoever makes them.
Observer unreliable(Simulator& random) {
  const auto fails = [calls = std::make_shared<std::atomic<std::size_t>>(),
                      first = random.below(60), again = random.below(200)] {
    const std::size_t call = (*calls)++;
    return call == first || call == again;
  };
  const auto throws = [fails] { return fails() ? throw Thrown() : false; };
  const std::array<Observer, 4> kinds{
      {{}, {.cancelled = fails}, {.cancelled = throws}, {.progress = [throws](double) {
         throws();
       }}}};
  return kinds.at(random.below(kinds.size()));
}

/// Has each caller try until a call is not stopped, and returns how many then had the right result.
/// A thread that hangs cannot be joined, so that ends the program.
std::size_t right_callers(std::size_t callers, const std::function<bool(std::size_t)>& call) {
  std::vector<std::future<bool>> results;
  while (results.size() < callers) {
    results.push_back(std::async(std::launch::async, [&, caller = results.size()] {
      for (int stops = 0; stops < 4; ++stops) {
        try {
          return call(caller);
        } catch (const Cancelled&) {
        } catch (const Thrown&) {
        }
      }
      return false;
    }));
  }
  std::size_t right = 0;
  for (std::future<bool>& result : results) {
    if (result.wait_for(std::chrono::minutes(2)) != std::future_status::ready) {
      std::fputs("a caller hangs\n", stderr);
      std::_Exit(1);
    }
    right += result.get() ? 1 : 0;
  }
  return right;
}

TEST_CASE("callers of a fresh index all get its results") {
  Simulator random(1);
  const std::string letters = random.genome_with_repeats(300'000);
  const Genome target("target", letters);
  const Genome query("query", random.evolved(letters.substr(20'000), {0.005, 0.0002}));
  const MatchingStatistics statistics = matching_statistics(query, target, {.mismatches = 2});
  const Match longest = longest_match(query, target, {.mismatches = 2});
  for (std::size_t round = 0; round < rounds_or(60); ++round) {
    const auto threads = static_cast<unsigned>(1 + random.below(4));
    const Index index(target,
                      {.mismatches = 2, .threads = threads, .observer = unreliable(random)});
    const std::size_t callers = 1 + random.below(8);
    INFO("round ", round, ": ", callers, " callers, ", threads, " threads");
    REQUIRE(callers == right_callers(callers, [&](std::size_t caller) {
              return caller % 4 == 3 ? index.longest_match(query) == longest
                                     : index.matching_statistics(query) == statistics;
            }));
  }
}

TEST_CASE("callers of one collection all get its distances, even after their sink throws") {
  Simulator random(2);
  const std::string ancestor = random.letters(20'000);
  std::vector<Genome> genomes;
  while (genomes.size() < 5) genomes.emplace_back("g", random.mutated(ancestor, 0.005));
  const Collection collection(genomes);
  const DistanceMatrix expected = distance_matrix(collection, {.threads = 1});
  for (std::size_t round = 0; round < rounds_or(60); ++round) {
    std::vector<Options> options(1 + random.below(8));
    for (Options& own : options) {
      own = {.threads = static_cast<unsigned>(1 + random.below(4)), .observer = unreliable(random)};
    }
    std::atomic<std::size_t> until_throw = random.below(40);
    INFO("round ", round);
    REQUIRE(options.size() == right_callers(options.size(), [&](std::size_t caller) {
              std::size_t same = 0;
              const auto sink = [&](std::size_t i, std::size_t j, const Distance& found) {
                if (until_throw-- == 0) throw Thrown();
                same += found.value == expected.at(i, j) ? 1 : 0;
              };
              for_each_distance(collection, sink, options[caller]);
              return same == 10;
            }));
  }
}

TEST_CASE("so do callers of ani, cluster, snps and pack, on one pack") {
  const auto bytes_of = [](const auto& genomes, const Options& options) {
    std::string bytes;
    write_pack(
        genomes, [&](std::string_view more) { bytes += more; }, options);
    return bytes;
  };
  Folder folder;
  const CollectionFiles files{
      {{folder.write("p.klcf", bytes_of(strains(3, 8, 1, 6000, 0.01), {}))}}};
  const Collection collection(files);
  const auto results = [&](std::size_t caller, const Options& options) {
    std::string text = caller % 4 == 0 ? bytes_of(files, options) : "";
    if (caller % 4 == 1) {
      SnpCalls(collection, options)
          .write_matrix([&](std::string_view more) { text += more; }, options);
    }
    return std::tuple(text, caller % 4 == 2 ? identities_of(collection, {}, options) : Identities(),
                      caller % 4 == 3 ? cluster(collection, options, {{99.4}, Linkage::complete})
                                      : std::vector<Membership>());
  };
  const std::array right{results(0, {}), results(1, {}), results(2, {}), results(3, {})};

  Simulator random(3);
  for (std::size_t round = 0; round < rounds_or(30); ++round) {
    std::vector<Options> options(4 + random.below(5));
    for (Options& own : options) {
      own = {.threads = static_cast<unsigned>(1 + random.below(4)), .observer = unreliable(random)};
    }
    INFO("round ", round);
    REQUIRE(options.size() == right_callers(options.size(), [&](std::size_t caller) {
              return results(caller, options[caller]) == right.at(caller % 4);
            }));
  }
}

TEST_CASE("one throw stops all the work of its call, and is what the caller gets") {
  std::vector<Genome> genomes;
  while (genomes.size() < 4) genomes.emplace_back("g", Simulator(genomes.size()).letters(40'000));
  constexpr unsigned threads = 4;
  constexpr int failing_poll = 12;
  std::atomic<int> polls = 0;
  const auto poll = [&] {
    const int number = ++polls;
    if (number > failing_poll) std::this_thread::sleep_for(std::chrono::milliseconds(50));
    return number == failing_poll ? throw Thrown() : false;
  };
  CHECK_THROWS_AS(distance_matrix(Collection(genomes), {.engine = Engine::scalar,
                                                        .threads = threads,
                                                        .observer = {.cancelled = poll}}),
                  Thrown);
  CHECK(polls <= failing_poll + 2 * threads);
}

}  // namespace
}  // namespace klcf::test
