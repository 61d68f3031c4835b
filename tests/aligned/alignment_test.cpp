// The alignment as a value, and the inputs that are hard for an aligner.
#include <doctest/doctest.h>

#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/identities.hpp"
#include "tests/support/replay.hpp"

namespace klcf::test {
namespace {

using simulation::substituted;

Identity replayed(const Records& ours, const Records& theirs,
                  Scoring scoring = Scoring::automatic) {
  const Genome first = genome_of(ours, Alphabet::dna, "a");
  const Genome second = genome_of(theirs, Alphabet::dna, "b");
  const GenomeAlignment alignment = align(first, second, {.threads = 1}, scoring);
  CHECK(fault_in(alignment, first, second) == "");
  if (!alignment.blocks.empty())
    CHECK(alignment.identity == identity(first, second, {.threads = 1}, scoring));
  return alignment.identity;
}

/// Changes every `step`-th letter from `first`, and returns how many.
std::size_t change_every(std::string& text, std::size_t first, std::size_t step) {
  std::size_t count = 0;
  for (std::size_t p = first; p < text.size(); p += step, ++count) {
    text[p] = text[p] == 'A' ? 'C' : 'A';
  }
  return count;
}

TEST_CASE("every alignment replays against its genomes") {
  std::size_t related = 0;
  for (std::uint64_t seed = 0; seed < rounds_or(1500); ++seed) {
    Simulator random(seed);
    std::vector<std::uint8_t> script(3 * random.below(40));
    for (std::uint8_t& byte : script) byte = static_cast<std::uint8_t>(random.below(256));
    const auto [ours, theirs] = edited_relatives(script);
    INFO("seed ", seed);
    related += replayed(ours, theirs, static_cast<Scoring>(seed % 3)).total_ani > 50 ? 1 : 0;
  }
  CHECK(related > rounds_or(1500) / 2);
}

TEST_CASE("the replay finds faults") {
  Simulator random(1);
  const std::string letters = random.letters(2000);
  const Genome first("a", letters);
  const Genome second("b", substituted(random, letters, 5));
  GenomeAlignment alignment = align(first, second);
  SUBCASE("a block twice") { alignment.blocks.push_back(alignment.blocks.back()); }
  SUBCASE("a hidden mismatch") { alignment.blocks.at(0).cigar = {{CigarOperation::match, 2000}}; }
  SUBCASE("another figure") { alignment.identity.ani += 0.01; }
  CHECK(fault_in(alignment, first, second) != "");
}

TEST_CASE("hard pairs get their right figures, under both scores") {
  for (const std::size_t size : {30'000, 600'000}) {
    INFO("size ", size);
    Simulator random(size);
    const std::string genome = random.letters(size);
    std::string other = genome;
    {
      INFO("gaps too long for the band, every 1,500 letters");
      const std::size_t changed = change_every(other, 50, 100);
      for (std::size_t p = size - 1500; p > 0; p -= 1500) other.insert(p, random.letters(200));
      CHECK(replayed({genome}, {other}).snps == changed);
    }
    {
      INFO("a genome that is there twice");
      other = genome;
      const std::size_t changed = change_every(other, 500, 1000);
      CHECK(replayed({genome + genome}, {other}).snps == changed);
    }
    {
      INFO("substitutions near the ends of whole segments");
      Records ours;
      Records theirs;
      for (std::size_t p = 0; p < size; p += size / 8) {
        ours.push_back(genome.substr(p, size / 8));
        change_every(theirs.emplace_back(ours.back()), 10, size / 8 - 21);
      }
      CHECK(replayed(ours, theirs).snps == 16);
    }
    {
      INFO("two indels that cancel");
      other = genome;
      for (std::size_t p = 1000; p < size; p += 3000) other.insert(p + 15, "G").erase(p, 1);
      const Identity found = replayed({genome}, {other});
      CHECK(found.snps <= size / 300'000);  // By chance, a few letters fit better without the gaps.
      CHECK(found.ani == doctest::Approx(100 - 100.0 * 2 / 3000).epsilon(1e-4));
    }
    {
      INFO("tandem repeats that lose whole units");
      std::string ours;
      other.clear();
      for (std::size_t p = 0; p < size; p += 3000) {
        const std::string unit = random.letters(6 + random.below(60));
        ours += genome.substr(p, 1500) + repeated(unit, 12 * unit.size()) +
                genome.substr(p + 1500, 1500);
        other += genome.substr(p, 1500) + repeated(unit, (3 + random.below(8)) * unit.size()) +
                 genome.substr(p + 1500, 1500);
      }
      CHECK(replayed({ours}, {other}).snps == 0);
    }
    {
      INFO("a bin that holds the isolate in two contigs, and a relative in one");
      const Records bin{genome.substr(0, size / 2), genome.substr(size / 2),
                        random.evolved(genome, {0.06})};
      CHECK(replayed({genome}, bin).ani == 100);
    }
    {
      INFO("a genome full of repeats against its own contigs");
      // A contig that lies wholly inside one of 200 copies may still go to another.
      const std::string element = random.letters(1200);
      other.clear();
      for (std::size_t p = 0; p < size; p += 3000) {
        other += genome.substr(p, 3000) + random.mutated(element, 0.02);
      }
      CHECK(replayed({other}, simulation::draft(random, other, size / 3000, 0)).ani ==
            doctest::Approx(100).epsilon(2e-5));
    }
  }
}

TEST_CASE("reads get a warning that the figures are for assemblies") {
  Simulator random(2);
  const std::string genome = random.letters(20'000);
  Records reads;
  while (reads.size() < 1000) reads.push_back(genome.substr(random.below(19'850), 150));
  std::string warnings;
  identity(Genome("a", genome), genome_of(reads, Alphabet::dna, "b"),
           {.observer = {.warning = [&](std::string_view text) { warnings += text; }}});
  CHECK(warnings.starts_with("b looks like reads"));
}

}  // namespace
}  // namespace klcf::test
