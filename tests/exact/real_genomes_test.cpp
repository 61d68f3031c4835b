// Real genomes against outside reference values. These need KLCF_DATA_DIR.
#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>

#include <doctest/doctest.h>

#include "tests/support/agreement.hpp"
#include "tests/support/real_data.hpp"

namespace klcf::test {
namespace {

Records records_of(const Genome& genome) {
  Records records;
  for (const Record& record : genome.records()) {
    records.push_back(genome.letters(record.offset, record.length));
  }
  return records;
}

std::string spot_check(const Genome& query, const Genome& target, std::size_t spots,
                       Strands strands = Strands::both) {
  return spot_disagreement({records_of(query), records_of(target), 5, Alphabet::dna, strands},
                           std::vector<Options>(1), spots, {});
}

TEST_CASE("primates give ALFRED's distances" * on_real_data()) {
  const auto path = data_file("primates27.fa");
  const std::vector<Genome> genomes = read_records(path);
  const auto named = [&](const std::string& name) {
    return *std::ranges::find(genomes, name, &Genome::name);
  };
  std::ifstream table(data_file("primates27.alfred.tsv"));
  std::string first;
  std::string second;
  std::getline(table, first);
  std::size_t k = 0;
  int rows = 0;
  for (double expected = 0; table >> first >> second >> k >> expected; ++rows) {
    for (const Engine engine : {Engine::automatic, Engine::queue}) {
      CHECK(std::abs(distance(named(first), named(second), {k, Strands::forward, engine}).value -
                     expected) < 2e-6);
    }
  }
  CHECK(rows == 30);
}

TEST_CASE("E. coli and Klebsiella give ALFRED's distances, and the brute force's ms" *
          on_real_data()) {
  const Genome coli = read_genome(bacterium("E.Coli/MG1655-K12"));
  const Genome klebsiella = read_records(bacterium("Klebsiella/MGH78578")).front();
  CHECK(std::abs(distance(coli, klebsiella, {1, Strands::forward}).value - 0.403577) < 1e-6);
  CHECK(std::abs(distance(coli, klebsiella, {2, Strands::forward}).value - 0.329498) < 1e-6);
  CHECK(spot_check(coli, klebsiella, 200, Strands::forward) == "");
}

TEST_CASE("E. coli DH1 is close to MG1655 only on both strands, and so is a draft" *
          on_real_data()) {
  const auto path = bacterium("E.Coli/MG1655-K12");
  const Genome finished = read_genome(path);
  const Genome reversed = read_genome(bacterium("E.Coli/DH1"));
  CHECK(distance(finished, reversed, {.strands = Strands::forward}, {.sample = 2000}).value > 0.01);
  for (const Genome& other :
       {reversed, read_genome(path.parent_path() / "../mg1655_contigs.fasta.gz")}) {
    CHECK(distance(finished, other).value < 2e-4);
    CHECK(spot_check(other, finished, 10) == "");
  }
}

TEST_CASE("viruses with inverted repeats and runs of N" * on_real_data()) {
  for (const char* name : {"mpox13.fa.gz", "sarscov2_418.fa.gz"}) {
    const auto path = data_file(name);
    const std::vector<Genome> genomes = read_records(path);
    for (std::size_t i = 1; i < 13; i += 3) {
      CHECK(distance(genomes[i], genomes[i - 1]).value < 0.02);
      CHECK(spot_check(genomes[i], genomes[i - 1], 50) == "");
    }
  }
}

TEST_CASE("jc and the aligned fractions agree with dnadiff" * on_real_data()) {
  const auto path = data_file("bacteria.dnadiff.tsv");
  std::ifstream table(path);
  std::string first;
  std::string second;
  std::getline(table, first);
  std::array<double, 2> fractions{};
  double error = 0;
  int rows = 0;
  for (double columns = 0, snps = 0;
       table >> first >> second >> fractions[0] >> fractions[1] >> columns >> snps; ++rows) {
    const Distance found =
        distance(read_genome(bacterium(first)), read_genome(bacterium(second)), {}, {Metric::jc});
    error += std::abs(found.value / (-0.75 * std::log(1 - snps / columns / 0.75)) - 1);
    for (const std::size_t i : {0, 1}) {
      CHECK(std::abs(found.aligned_fractions[i] - fractions[i]) < 0.05);
    }
  }
  CHECK(rows == 6);
  CHECK(error / rows < 0.05);
}

}  // namespace
}  // namespace klcf::test
