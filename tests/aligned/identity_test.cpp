// The figures of one aligned pair.
#include <algorithm>
#include <cmath>

#include <doctest/doctest.h>

#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/identities.hpp"

namespace klcf::test {
namespace {

using simulation::draft;
using simulation::substituted;

Identity aligned(const std::string& first, const std::string& second, const Options& options = {}) {
  return identity(Genome("a", first, Alphabet::dna), Genome("b", second, Alphabet::dna), options);
}

TEST_CASE("each figure follows its definition") {
  Simulator random(1);
  const std::string first = random.letters(4000) + "CCCC" + random.letters(5996);
  std::string second = first;
  for (std::size_t i = 250; i < second.size(); i += 500) second[i] = second[i] == 'A' ? 'C' : 'A';
  second.insert(4002, "AAAAA");
  second.replace(7400, 100, 100, 'N');
  const Identity found = aligned(first, reverse_complement(second) + std::string(2095, 'A'));
  CHECK(found.ani == doctest::Approx(100.0 * 9880 / 9905).epsilon(1e-12));
  CHECK(found.aligned_fractions == std::array{9900 / 10'000.0, 9905 / 12'000.0});
  CHECK(found.total_ani == doctest::Approx(100.0 * 2 * 9880 / 22'000).epsilon(1e-12));
  CHECK(found.snps == 20);
  // Less 50 columns at each of three ragged ends, and the two beside the gap.
  CHECK(found.sites == 9900 - 3 * 50 - 2);
  CHECK(found.jc == doctest::Approx(-0.75 * std::log(1 - 20 / 9748.0 / 0.75)).epsilon(1e-9));
}

TEST_CASE("jc and the aligned fraction are near the truth, through indels and inversions") {
  Simulator random(2);
  for (const std::size_t size : {150'000, 600'000}) {  // These get different words and scores.
    const std::string ancestor = random.letters(size);
    for (const double rate : {0.03, 0.08, 0.15, 0.25}) {
      INFO(size, " letters at ", rate);
      const Identity found = aligned(ancestor, random.evolved(ancestor, {rate, rate / 10, 3, 0.2}));
      CHECK(std::abs(found.jc / rate - 1) < 0.03);
      CHECK(std::abs(found.aligned_fractions[0] - 0.8) < 0.02);
    }
  }
}

TEST_CASE("a rotated plasmid and a masked copy are identical") {
  Simulator random(3);
  for (const std::size_t size : {3000, 90'000, 700'000}) {
    const std::string genome = random.genome_with_repeats(size);
    std::string masked = random.mutated(genome, 0.003, "N");
    for (std::size_t run = 1; run < size / 20; run *= 2) {
      masked.replace(random.below(size - run), run, run, 'N');
    }
    for (const std::string& copy : {genome.substr(size / 3) + genome.substr(0, size / 3), masked}) {
      const Identity found = aligned(genome, copy);
      CHECK(found.ani == 100);
      CHECK(found.snps == 0);
      CHECK(found.jc == 0);
      CHECK(found.aligned_fractions[1] > 0.995);
    }
  }
}

TEST_CASE("an extra, diverged copy of a gene has a homologue, but is not one-to-one") {
  Simulator random(4);
  const std::string genome = random.letters(20'000);
  const Identity found = aligned(genome, genome + random.mutated(genome.substr(5000, 3000), 0.08));
  CHECK(found.ani == 100);
  CHECK(found.snps == 0);
  CHECK(found.aligned_fractions[1] > 0.999);
  CHECK(found.total_ani < 99.7);
}

TEST_CASE("drafts with repeats never get more snps than they have") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Simulator random(seed);
    const std::string genome = random.genome_with_repeats(seed % 2 == 0 ? 900'000 : 300'000);
    const std::size_t truth = seed % 3 * 50;
    const auto assembly = [&](const std::string& letters) {
      return genome_of(draft(random, letters, genome.size() / 25'000, 500), Alphabet::dna);
    };
    const std::size_t snps =
        identity(assembly(genome), assembly(substituted(random, genome, truth))).snps;
    CHECK(snps <= truth);
    CHECK(snps >= truth * 85 / 100);
  }
}

TEST_CASE("without homology total_ani is 0, and ani and jc are nan with a warning") {
  for (const std::string& second :
       {Simulator(6).letters(200'000), std::string("ACG"), std::string(99, 'N')}) {
    std::string warning;
    const Identity found =
        aligned(Simulator(5).letters(200'000), second,
                {.observer = {.warning = [&](std::string_view text) { warning = text; }}});
    CHECK((std::isnan(found.ani) && std::isnan(found.jc)));
    CHECK(found.total_ani == 0);
    CHECK(warning.ends_with("1 pair (a and b), with no homology"));
  }
}

TEST_CASE("swapped inputs, every instruction set and 1 to 8 threads give the same figures") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    std::vector<Genome> genomes = strains(seed, 5, 2, seed == 0 ? 800'000 : 2000 * seed * seed,
                                          0.02 + 0.06 * static_cast<double>(seed));
    const Problem awkward = awkward_problem(seed, 400);
    if (awkward.alphabet == Alphabet::dna) {
      genomes.push_back(genome_of(awkward.first, Alphabet::dna));
      genomes.push_back(genome_of(awkward.second, Alphabet::dna));
    }
    const Identities expected = identities_of(Collection(genomes), {.all = true}, {.threads = 1});
    std::ranges::reverse(genomes);
    for (const Isa isa : system_info().isas) {
      const Options options{.isa = isa, .threads = static_cast<unsigned>(1 + seed)};
      for (auto [pair, found] : identities_of(Collection(genomes), {.all = true}, options)) {
        std::ranges::reverse(found.aligned_fractions);
        CHECK(found ==
              expected.at({genomes.size() - 1 - pair.second, genomes.size() - 1 - pair.first}));
      }
    }
  }
}

TEST_CASE("only DNA is aligned") {
  CHECK(error_of([] {
          identity(Genome("p", "MKLEQF"), Genome("q", "MKLEQW"));
        }).starts_with("only DNA is aligned, but p is protein"));
}

}  // namespace
}  // namespace klcf::test
