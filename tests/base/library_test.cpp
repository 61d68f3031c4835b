// The library's promises to its caller: indexes, callbacks and estimates.
#include <algorithm>
#include <atomic>
#include <thread>

#include <doctest/doctest.h>

#include "klcf/klcf.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

Genome dna(std::size_t size, std::uint64_t seed) { return {"dna", Simulator(seed).letters(size)}; }

TEST_CASE("an index is queried from many threads at once") {
  const std::string letters = Simulator(1).genome_with_repeats(120'000);
  const Index index(Genome("target", letters), {.mismatches = 3, .threads = 2});
  std::atomic<int> right = 0;
  std::vector<std::jthread> threads;
  threads.reserve(6);
  for (std::size_t t = 0; t < 6; ++t) {
    threads.emplace_back([&, t] {
      const Genome query("query",
                         Simulator(t).mutated(letters.substr(t * 9000, is_sanitized ? 300 : 4000),
                                              0.1 * static_cast<double>(t)));
      const Options plain{.mismatches = 3, .engine = Engine::queue, .threads = 1};
      right += static_cast<int>(
          index.longest_match(query) == longest_match(query, index.genome(), plain) &&
          index.matching_statistics(query, {.witness = true}) ==
              matching_statistics(query, index.genome(), plain, {.witness = true}));
    });
  }
  threads.clear();
  CHECK(right == 6);
}

TEST_CASE("progress rises to 1, and any engine can be cancelled") {
  const Genome first = dna(3000, 1);
  const Genome second = dna(4000, 2);
  for (const Engine engine : {Engine::scalar, Engine::lce, Engine::suffix_tree, Engine::queue,
                              Engine::bitslice, Engine::seed}) {
    std::vector<double> shares;
    longest_match(first, second,
                  {1, Strands::both, engine, Isa::automatic, 2, {.progress = [&](double done) {
                     shares.push_back(done);
                   }}});
    CHECK(shares.size() > 1);
    CHECK(std::ranges::is_sorted(shares));
    CHECK(shares.back() == 1);
    CHECK_THROWS_AS(
        longest_match(
            first, second,
            {1, Strands::both, engine, Isa::automatic, 2, {.cancelled = [] { return true; }}}),
        Cancelled);
  }
}

using Searches = std::vector<std::pair<const char*, std::function<void()>>>;

/// Every function that takes a sink, on four threads. Each sink calls `visit`.
Searches searches_with_sinks(const std::function<void()>& visit) {
  const auto sink = [&visit](const auto&...) { visit(); };
  const Options options{.mismatches = 2, .threads = 4};
  Simulator random(1);
  const std::string ancestor = random.letters(100'000);
  std::vector<Genome> genomes;
  while (genomes.size() < 24) {
    genomes.emplace_back(std::to_string(genomes.size()), random.mutated(ancestor, 0.002));
  }
  const std::string ends = "ACGTACGTAC";
  const Collection all(genomes);
  const Collection few(std::vector(genomes.begin(), genomes.begin() + 5));
  const SnpCalls calls(all);
  return {{"for_each_match", [=] { for_each_match(genomes[0], genomes[1], sink, options); }},
          {"for_each_site",
           [=] {
             for_each_site({{"p", ends}}, genomes, sink, options);
           }},
          {"count_sites",
           [=] {
             count_sites({{"p", ends}}, genomes, sink, options);
           }},
          {"amplify",
           [=] {
             amplify({{"a", {ends}, {ends}}}, genomes, {sink, sink}, options);
           }},
          {"for_each_distance", [=] { for_each_distance(few, sink, options); }},
          {"for_each_identity", [=] { for_each_identity(all, sink, options); }},
          {"write_pack", [=] { write_pack(genomes, sink, options); }},
          {"for_each_pair", [=] { calls.for_each_pair(sink, {}, options); }},
          {"clusters", [=] { static_cast<void>(calls.clusters(1000, options, sink)); }},
          {"write_matrix", [=] { calls.write_matrix(sink, options); }},
          {"write_phylip", [=] { calls.write_phylip(sink, options); }},
          {"write_vcf", [=] { calls.write_vcf(sink, options); }},
          {"write_core", [=] { calls.write_core(sink, options); }}};
}

TEST_CASE("every sink runs on the calling thread, and what it throws reaches the caller") {
  std::atomic<std::size_t> calls = 0;
  std::atomic<std::size_t> elsewhere = 0;
  std::size_t failing = 0;
  const std::function<void()> visit = [&, caller = std::this_thread::get_id()] {
    elsewhere += std::this_thread::get_id() == caller ? 0 : 1;
    if (++calls == failing) throw std::domain_error("thrown");
  };
  for (const auto& search : searches_with_sinks(visit)) {
    INFO(std::string(search.first));
    calls = elsewhere = failing = 0;
    search.second();
    CHECK(elsewhere == 0);
    failing = (calls.exchange(0) + 1) / 2;
    CHECK_THROWS_AS(search.second(), std::domain_error);
    CHECK(calls == failing);
  }
}

TEST_CASE("a long run says so at its start, and names cheaper options") {
  const Genome first = dna(1'000'000, 1);
  const Genome second = dna(1'000'000, 2);
  std::string warning;
  const Options slow{.engine = Engine::scalar,
                     .threads = 1,
                     .observer = {.cancelled = [&] { return !warning.empty(); },
                                  .warning = [&](std::string_view text) { warning = text; }}};
  CHECK_THROWS_AS(matching_statistics(first, second, slow), Cancelled);
  CHECK(warning.find("--engine auto, --min-length") != std::string::npos);
  warning.clear();
  CHECK_THROWS_AS(distance(first, second, slow), Cancelled);
  CHECK(warning.find("--sample 10000") != std::string::npos);
}

TEST_CASE("a long search for matches says so early") {
  Simulator random(1);
  const Genome skewed = genome_of({random.letters(3'000'000, "AAAACGTTTT")});
  std::string warning;
  const Options slow{.mismatches = 10,
                     .engine = Engine::queue,
                     .threads = 1,
                     .observer = {.cancelled = [&] { return !warning.empty(); },
                                  .warning = [&](std::string_view text) { warning = text; }}};
  CHECK_THROWS_AS(for_each_repeat(skewed, [](const Match&) {}, slow, {50}), Cancelled);
  CHECK(warning.find("a larger --min-length") != std::string::npos);
}

TEST_CASE("estimates follow k and how related the genomes are") {
  const Genome genome = dna(400'000, 1);
  const Genome unrelated = dna(400'000, 2);
  const Estimate hard = estimate_matching_statistics(genome, unrelated, {.mismatches = 50});
  CHECK(hard.seconds >
        3 * estimate_matching_statistics(genome, unrelated, {.mismatches = 1}).seconds);
  CHECK(hard.seconds >
        10 * estimate_matching_statistics(genome, genome, {.mismatches = 50}).seconds);
  CHECK(hard.bytes > 4 * genome.size());
}

TEST_CASE("inputs of different alphabets, or with a foreign letter, are an error") {
  CHECK(error_of([] {
          longest_match(Genome("gene", "ACGT"), Genome("enzyme", "MKLE"));
        }).starts_with("gene is dna but enzyme is protein"));
  CHECK(error_of([] { Genome("x", "ACEG", Alphabet::dna); }) ==
        "x, position 2: 'E' is not a dna letter");
}

}  // namespace
}  // namespace klcf::test
