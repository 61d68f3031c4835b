// ani against aligners, on real genomes.
#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

#include <doctest/doctest.h>

#include "core/base/sequence/text.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/identities.hpp"
#include "tests/support/real_data.hpp"

namespace klcf::test {
namespace {

struct ReferenceRow {
  std::string first;
  std::string second;
  std::vector<double> values;
};

std::vector<ReferenceRow> reference_rows(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::vector<ReferenceRow> rows;
  std::string line;
  for (getline(file, line); getline(file, line);) {
    std::istringstream fields(line);
    ReferenceRow& row = rows.emplace_back();
    fields >> row.first >> row.second;
    for (double value = 0; fields >> value;) row.values.push_back(value);
  }
  return rows;
}

/// Every pair of a folder. The screen must lose none of those that pass.
class AllPairs {
 public:
  explicit AllPairs(const std::vector<InputFile>& inputs)
      : collection_({.inputs = inputs}), all_(identities_of(collection_, {.all = true})) {
    for (const Thresholds& thresholds :
         {Thresholds{80, 0.15}, {90, 0.15}, {95, 0.15}, {.min_total_ani = 70}}) {
      CHECK(identities_of(collection_, {thresholds}) == passing(all_, thresholds));
    }
  }

  [[nodiscard]] Identity of(const ReferenceRow& row) const {
    const auto place = [&](const std::string& name) -> std::size_t {
      return std::ranges::find(collection_.names(), name.substr(name.find('/') + 1)) -
             collection_.names().begin();
    };
    Identity found = all_.at(std::minmax(place(row.first), place(row.second)));
    if (place(row.first) > place(row.second)) std::ranges::reverse(found.aligned_fractions);
    return found;
  }

 private:
  Collection collection_;
  Identities all_;
};

class MeanError {
 public:
  void add(double error) {
    sum_ += std::abs(error);
    ++count_;
  }
  [[nodiscard]] double get() const { return sum_ / count_; }

 private:
  double sum_ = 0;
  double count_ = 0;
};

TEST_CASE("assemblies of one species get ANIm's identity and aligned fractions" * on_real_data()) {
  const auto table = data_file("mags24.anim.tsv");
  const AllPairs pairs({{data_file("mags24")}});
  MeanError ani;
  MeanError aligned;
  for (const ReferenceRow& row : reference_rows(table)) {
    ani.add(pairs.of(row).ani - row.values[0]);
    for (const std::size_t i : {0, 1}) {
      aligned.add(pairs.of(row).aligned_fractions.at(i) - row.values[1 + i]);
    }
  }
  CHECK(ani.get() <= 0.04);
  CHECK(aligned.get() <= 0.004);
}

TEST_CASE("species of one genus get ANIb's identity" * on_real_data()) {
  const auto table = data_file("caulobacter.anib.tsv");
  const AllPairs pairs({{data_file("caulobacter")}});
  for (const ReferenceRow& row : reference_rows(table)) {
    CHECK(std::abs(pairs.of(row).ani - row.values[0]) <= 0.8);
  }
}

TEST_CASE("phages get BLAST's total identity" * on_real_data()) {
  const auto table = data_file("phages97.blastn.tsv");
  const AllPairs pairs({{data_file("phages97")}});
  MeanError close;
  MeanError distant;
  for (const ReferenceRow& row : reference_rows(table)) {
    if (row.values[0] >= 30) {
      (row.values[0] >= 70 ? close : distant).add(pairs.of(row).total_ani - row.values[0]);
    }
  }
  CHECK(close.get() <= 0.23);
  CHECK(distant.get() <= 0.8);
}

TEST_CASE("bacteria get dnadiff's rate" * on_real_data()) {
  const auto table = data_file("bacteria.dnadiff.tsv");
  std::vector<InputFile> inputs;
  for (const ReferenceRow& row : reference_rows(table)) {
    for (const std::string& name : {row.first, row.second}) {
      if (std::ranges::count(inputs, bacterium(name), &InputFile::path) == 0) {
        inputs.push_back({bacterium(name)});
      }
    }
  }
  const AllPairs pairs(inputs);
  MeanError error;
  for (const ReferenceRow& row : reference_rows(table)) {
    error.add(pairs.of(row).jc / (-0.75 * std::log(1 - row.values[3] / row.values[2] / 0.75)) - 1);
  }
  CHECK(error.get() <= 0.024);
}

TEST_CASE("drafts of bacteria with many repeats never get more snps than they have" *
          on_real_data()) {
  for (const char* name : {"E.Coli/MG1655-K12", "S.Aureus/COL", "H.Pylori/G27", "V.Cholerae/O395",
                           "Klebsiella/MGH78578"}) {
    const Genome real = read_genome(bacterium(name));
    std::string genome;
    for (const Code code : real.text().codes()) genome += code < 4 ? simulation::bases[code] : 'N';
    for (std::uint64_t seed = 0; seed < rounds_or(3); ++seed) {
      Simulator random(seed);
      const std::size_t truth = std::array{0, 10, 100}.at(seed % 3);
      const auto assembly = [&](const std::string& letters) {
        return genome_of(simulation::draft(random, letters, 200, genome.size() / 20'000),
                         Alphabet::dna);
      };
      const std::size_t snps =
          identity(assembly(genome), assembly(simulation::substituted(random, genome, truth))).snps;
      INFO(std::string(name), " seed ", seed);
      CHECK(snps <= truth);
      CHECK(snps >= truth * 85 / 100);
    }
  }
}

}  // namespace
}  // namespace klcf::test
