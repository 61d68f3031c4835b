// SNP distances against a plain count over the blocks. KLCF_STRESS_ROUNDS sets the rounds.
#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <sstream>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "examples/simulate/strains.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/real_data.hpp"
#include "tests/support/replay.hpp"

namespace klcf::test {
namespace {

/// A genome along the reference.
struct PlainCalls {
  PlainCalls(const Genome& genome, const Genome& reference, const SnpOptions& wanted)
      : letters(reference.size(), 'N') {
    const std::size_t trim = wanted.trim_ends.value_or(0);
    for (const AlignedBlock& block : align(genome, reference).blocks) {
      if (!block.beyond_doubt) continue;
      const Position offset = reference.records()[block.second.record].offset;
      Position anchor = 0;
      for (const AlignedColumn& column : columns_of(block, genome, reference)) {
        if (column.kind == CigarOperation::insertion || column.kind == CigarOperation::deletion) {
          indels[anchor] += column.first_letter;
          continue;
        }
        anchor = column.second;
        const Position p = anchor - offset;
        if (p >= block.second.start + trim && p + trim < block.second.end) {
          letters[anchor] = column.first_letter;
        }
      }
    }
    for (const auto& [record, start, end] : wanted.mask) {
      std::fill_n(letters.begin() + reference.records()[std::stoul(record)].offset + start,
                  end - start, 'N');
    }
  }

  [[nodiscard]] std::string indel_after(Position p) const {
    return indels.contains(p) ? indels.at(p) : "";
  }

  std::string letters;
  std::map<Position, std::string> indels;  // The inserted letters, or a dash for each that is lost.
};

SnpDistance plain_snps(const PlainCalls& a, const PlainCalls& b, const Genome& reference,
                       std::size_t spacing) {
  SnpDistance distance;
  Position covered = 0;
  for (const Record& record : reference.records()) {
    std::vector<std::pair<Position, Position>> differences;  // The letters that each one changes.
    std::vector<Position> substitutions;
    for (Position p = record.offset; p < record.offset + record.length; ++p) {
      if (a.letters[p] == 'N' || b.letters[p] == 'N') continue;
      ++distance.sites;
      if (a.letters[p] != b.letters[p]) {
        substitutions.push_back(p);
        differences.emplace_back(p, p + 1);
      }
      if (a.indel_after(p) == b.indel_after(p)) continue;
      for (const std::string& indel : {a.indel_after(p), b.indel_after(p)}) {
        if (!indel.empty()) differences.emplace_back(p + 1, p + 1 + std::ranges::count(indel, '-'));
      }
    }
    const auto near = [&](Position p) {
      return std::ranges::count_if(differences, [&](auto other) {
        return other.first < p + 1 + spacing && p < other.second + spacing;
      });
    };
    distance.all_snps += substitutions.size();
    for (const Position p : substitutions) distance.snps += near(p) <= 1 ? 1 : 0;
    for (Position p = record.offset; spacing > 0 && p < record.offset + record.length; ++p) {
      covered += a.letters[p] != 'N' && b.letters[p] != 'N' && near(p) > 0 ? 1 : 0;
    }
  }
  if (covered > distance.sites / 4) distance.snps = distance.all_snps;
  return distance;
}

using NamedSnps = std::map<std::set<std::string>, SnpDistance>;

NamedSnps snps_by_name(const SnpCalls& calls, const Options& options = {}) {
  NamedSnps pairs;
  calls.for_each_pair(
      [&](std::size_t i, std::size_t j, const SnpDistance& found) {
        pairs[{calls.names()[i], calls.names()[j]}] = found;
      },
      {}, options);
  return pairs;
}

TEST_CASE("the table is a plain count over the blocks, in any order and on any threads") {
  std::size_t snps = 0;
  for (std::uint64_t seed = 0; seed < rounds_or(12); ++seed) {
    Simulator random(seed);
    const std::string ancestor = random.genome_with_repeats(12'000);
    const std::string outbreak = random.evolved(ancestor, {0.004, 0.0005, 1, 0.05});
    const Genome reference = genome_of({ancestor.substr(0, 5000), ancestor.substr(5000)});
    std::vector<Genome> genomes;
    while (genomes.size() < 6) {
      std::string letters = random.mutated(random.evolved(outbreak, {0.002, 0.0004}), 0.001, "N");
      letters.replace(random.below(10'000), 200, 200, 'N');
      genomes.push_back(genome_of(simulation::draft(random, letters, 1 + random.below(5), 50),
                                  Alphabet::dna, "g" + std::to_string(genomes.size())));
    }
    SnpOptions wanted{reference, seed % 3 * 16, seed % 2 * 30};
    if (seed % 4 == 0) wanted.mask = {{"1", 100, 900}, {"0", 4990, 5000}};

    std::vector<PlainCalls> plain;
    NamedSnps counted;
    for (const Genome& genome : genomes) {
      const PlainCalls& last = plain.emplace_back(genome, reference, wanted);
      for (std::size_t i = 0; i + 1 < plain.size(); ++i) {
        snps += (counted[{genomes[i].name(), genome.name()}] =
                     plain_snps(plain[i], last, reference, seed % 3 * 16))
                    .snps;
      }
    }
    CAPTURE(seed);
    const SnpCalls calls(Collection(genomes), {.threads = 1}, wanted);
    REQUIRE(snps_by_name(calls, {.threads = 1}) == counted);
    std::string alignment;
    calls.write_alignment([&](std::string_view text) { alignment += text; });
    std::erase(alignment, '\n');
    CHECK(alignment.starts_with(">g0" + plain[0].letters + ">g1" + plain[1].letters));

    const SnpCalls chosen{Collection(genomes)};
    std::ranges::reverse(genomes);
    CHECK(snps_by_name(SnpCalls(Collection(genomes), {.threads = 3}, wanted), {.threads = 3}) ==
          counted);
    CHECK(snps_by_name(SnpCalls(Collection(genomes))) == snps_by_name(chosen));
  }
  CHECK(snps > 1000);
}

/// Two outbreaks of drafts, with all that is no point mutation between their members.
class Outbreaks {
 public:
  Outbreaks(const std::string& ancestor, std::uint64_t seed) : random_(seed), ancestor_(ancestor) {
    for (int outbreak = 0; outbreak < 2; ++outbreak) {
      const std::size_t first = mutations_.size();
      mutations_.push_back(with_more({}, 60));
      while (mutations_.size() < first + 5) {
        mutations_.push_back(
            with_more(mutations_[first + random_.below(mutations_.size() - first)], 4));
      }
    }
    for (const std::set<std::size_t>& places : mutations_) genomes.push_back(assembled(places, 1));
    genomes.push_back(assembled(mutations_[0], 0.3));  // A failed assembly.
  }

  [[nodiscard]] std::size_t true_snps(std::size_t i, std::size_t j) const {
    std::vector<std::size_t> differing;
    std::ranges::set_symmetric_difference(mutations_[i], mutations_[j], back_inserter(differing));
    return differing.size();
  }

  std::vector<Genome> genomes;

 private:
  [[nodiscard]] std::string letters_of(const std::set<std::size_t>& places) const {
    std::string letters = ancestor_;
    for (const std::size_t p : places) letters[p] = letters[p] == 'A' ? 'G' : 'A';
    return letters;
  }

  std::set<std::size_t> with_more(std::set<std::size_t> places, std::size_t count) {
    for (const std::size_t wanted = places.size() + count; places.size() < wanted;) {
      places.insert(random_.below(ancestor_.size()));
    }
    return places;
  }

  Genome assembled(const std::set<std::size_t>& places, double share) {
    std::string letters = letters_of(places);
    const std::size_t block = random_.below(letters.size() - 5000);
    if (genomes.size() % 3 == 1) {
      letters.replace(block, 3000, random_.mutated(letters.substr(block, 3000), 0.08));
    }
    for (int error = 0; error < 20; ++error) {
      const std::size_t run = letters.find("AAAAAA", random_.below(letters.size()));
      if (run != std::string::npos) letters.replace(run, 1, random_.chance(0.5) ? "" : "AA");
    }
    if (genomes.size() % 4 == 2) {
      letters.insert(random_.below(letters.size()), random_.letters(40'000));
    }
    letters.resize(static_cast<std::size_t>(share * static_cast<double>(letters.size())));
    simulation::Contigs contigs = simulation::draft(random_, letters, 60, 200);
    for (std::string& contig : contigs) {
      contig.replace(0, 25, random_.mutated(contig.substr(0, 25), 0.1));
    }
    if (genomes.size() % 4 == 3) contigs.push_back(random_.letters(30'000));
    return genome_of(contigs, Alphabet::dna, "g" + std::to_string(genomes.size()));
  }

  Simulator random_;
  const std::string& ancestor_;
  std::vector<std::set<std::size_t>> mutations_;
};

void check_outbreaks(const std::string& ancestor, std::uint64_t seed) {
  const Outbreaks outbreaks(ancestor, seed);
  std::string warnings;
  const SnpCalls calls(Collection(outbreaks.genomes),
                       {.observer = {.warning = [&](std::string_view text) { warnings += text; }}});
  std::size_t found = 0;
  std::size_t truth = 0;
  for (std::size_t i = 0; i < 10; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      CHECK(calls.between(i, j).snps <= outbreaks.true_snps(i, j) + 1);
      found += calls.between(i, j).snps;
      truth += outbreaks.true_snps(i, j);
    }
  }
  CHECK(10 * found >= 9 * truth);
  CHECK(calls.clusters(20) == std::vector<std::size_t>{1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 0});
  CHECK(warnings.ends_with("core: g10"));
}

TEST_CASE("simulated outbreaks keep their SNPs and their clusters") {
  check_outbreaks(Simulator(1).genome_with_repeats(1'000'000), 1);
}

TEST_CASE("so do those of a real bacterium" * on_real_data()) {
  const Genome real = read_genome(bacterium("E.Coli/MG1655-K12"));
  for (std::uint64_t seed = 0; seed < rounds_or(1); ++seed) {
    check_outbreaks(real.letters(0, real.size()), seed);
  }
}

TEST_CASE("real drafts have the SNPs of read mapping, on any of them as the reference" *
          on_real_data()) {
  const auto folder = data_file("listeria11");
  const std::vector<Genome> genomes = read_genomes(folder);
  for (const Genome& reference : genomes) {
    const SnpCalls calls(Collection(genomes), {}, {reference});
    const NamedSnps found = snps_by_name(calls);
    std::istringstream table(read_file(data_file("listeria11.snippy.tsv")));
    std::string first;
    std::string second;
    std::getline(table, first);
    std::array<std::vector<double>, 2> errors;
    for (double mapped = 0; table >> first >> second >> mapped;) {
      const double error = std::abs(found.at({first, second}).snps - mapped);
      mapped <= 20 ? errors[0].push_back(error) : errors[1].push_back(error / mapped);
    }
    const auto mean = [](const std::vector<double>& values) {
      return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
    };
    MESSAGE(reference.name(), ": mean errors of ", mean(errors[0]), " SNPs and ",
            100 * mean(errors[1]), "%");
    CHECK(mean(errors[0]) <= 2);
    CHECK(mean(errors[1]) <= 0.06);
    const std::vector<std::size_t> clusters = calls.clusters(20);
    CHECK(std::ranges::count(clusters, 1) == 6);
    CHECK(std::ranges::max(clusters) == 6);
  }
}

TEST_CASE("distant genomes of one species keep their SNPs" * on_real_data()) {
  const SnpCalls calls(Collection(read_genomes(bacterium("H.Pylori/G27").parent_path())));
  calls.for_each_pair(
      [](std::size_t, std::size_t, const SnpDistance& found) { CHECK(found.snps > 50'000); });
}

SnpCalls calls_on(const std::string& reference, const std::vector<std::string>& others,
                  const Options& options = {}) {
  std::vector<Genome> genomes;
  genomes.reserve(others.size());
  for (const std::string& letters : others) {
    genomes.emplace_back("g" + std::to_string(genomes.size()), letters);
  }
  return SnpCalls(Collection(genomes), options, {Genome("ref", reference)});
}

/// Changes every `step`-th letter from `first` to `last`.
std::string changed(std::string letters, std::size_t first, std::size_t step,
                    std::size_t last = -1) {
  for (std::size_t p = first; p < std::min(last, letters.size()); p += step) {
    letters[p] = letters[p] == 'A' ? 'G' : 'A';
  }
  return letters;
}

TEST_CASE("an inversion of any length is no substitution") {
  for (const std::size_t size : {20'000, 600'000}) {
    Simulator random(size);
    const std::string reference = random.letters(size);
    std::size_t false_snps = 0;
    for (const std::size_t length : {16, 20, 30, 50, 64, 100, 150, 200, 400, 1000}) {
      std::string other = reference;
      for (std::size_t p = 3000; p < 16'000; p += 4000) {
        other.replace(p, length, reverse_complement(other.substr(p, length)));
      }
      const SnpDistance found = calls_on(reference, {reference, other}).between(0, 1);
      INFO("size ", size, ", length ", length);
      CHECK(found.all_snps <= 4);
      CHECK(found.sites > size - 4 * (length + 300));
      false_snps += found.all_snps;
    }
    CHECK(false_snps <= 12);  // Of 6,000 mismatching columns.
  }
}

TEST_CASE("both isomers of a plastome have one count, and both repeats are aligned") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Simulator random(seed);
    const std::string large = random.letters(20'000);
    const std::string repeat = random.letters(2000 + 1000 * seed);
    const std::string small = random.letters(5000);
    const std::string reference =
        fmt::format("{}{}{}{}", large, repeat, small, reverse_complement(repeat));
    const std::string ours = changed(repeat, 500, 1000);
    std::string middle = changed(small, 700, 2000);
    if (seed % 2 == 1) middle.insert(2500, random.letters(300));
    const auto isomer = [&](const std::string& between) {
      return fmt::format("{}{}{}{}", changed(large, 1000, 4000), ours, between,
                         reverse_complement(ours));
    };
    const std::string flipped = isomer(reverse_complement(middle));
    const SnpCalls calls = calls_on(reference, {reference, isomer(middle), flipped});
    CAPTURE(seed);
    CHECK(calls.between(0, 1).snps == 8 + 2 * (2 + seed));
    CHECK(calls.between(0, 2).snps == calls.between(0, 1).snps);
    Position paired = 0;
    for (const AlignedBlock& block : align(Genome("a", flipped), Genome("b", reference)).blocks) {
      paired += block.second.end - block.second.start;
    }
    CHECK(paired + 50 > reference.size());
  }
}

TEST_CASE("an indel beside a run of N gives no substitutions, and a substitution there counts") {
  Simulator random(3);
  const std::string reference = random.letters(200'000);
  for (const std::size_t run : {10, 250}) {
    std::string deleted = reference;
    std::string substituted = reference;
    std::size_t count = 0;
    for (std::size_t p = 199'000; p > 1000; p -= 1000, ++count) {
      const std::size_t away = 1 + random.below(14);
      const std::size_t lost = 1 + random.below(12);
      const bool is_after = random.chance(0.5);
      deleted.replace(p, run, run, 'N').erase(is_after ? p + run + away : p - away - lost, lost);
      const std::size_t at = is_after ? p + run + away - 1 : p - away;
      substituted = changed(std::move(substituted), at, 1, at + 1).replace(p, run, run, 'N');
    }
    const SnpCalls calls = calls_on(reference, {reference, deleted, substituted});
    CAPTURE(run);
    CHECK(calls.between(0, 1).snps == 0);
    CHECK(calls.between(0, 2).snps == count);
  }
}

TEST_CASE("two homopolymers that slip beside one letter give no substitution") {
  for (const std::size_t size : {30'000, 600'000}) {
    Simulator random(size);
    std::string longer;
    std::string shorter;
    while (longer.size() < size) {
      const std::string before = random.letters(1000);
      longer += before + "CGGGGGTAAAAC";
      shorter += before + (random.chance(0.5) ? "CGGGGTAAAC" : "CGGGTAAAC");
    }
    CHECK(calls_on(longer, {longer, shorter}).between(0, 1).all_snps == 0);
    CHECK(calls_on(shorter, {longer, shorter}).between(0, 1).all_snps == 0);
  }
}

TEST_CASE("a genome that is there twice has calls where its copies agree") {
  const std::string reference = Simulator(4).letters(25'000);
  const std::string plain = changed(reference, 600, 1200);
  const std::string folded = plain + reverse_complement(plain.substr(500));
  const std::string discordant = plain + reverse_complement(changed(plain, 600, 1200, 5000));
  const SnpCalls calls = calls_on(reference, {reference, plain, folded, plain + plain, discordant});
  for (const std::size_t g : {1, 2, 3}) CHECK(calls.between(0, g).snps == 21);
  CHECK(calls.between(0, 4).snps == 17);
  CHECK(calls.between(1, 4).snps == 0);
  CHECK(calls.calls(4) == reference.size() - 4);
}

TEST_CASE(
    "a mixture of two strains joins no cluster, on either strand and whatever else is there") {
  Simulator random(5);
  const std::string first = random.letters(15'000);
  const std::string second = changed(first, 250, 500);
  std::string mixed = first;
  std::string noisy = changed(first, 100, 5000);
  for (std::size_t p = 250; p < first.size(); p += 500) {
    mixed[p] = second[p] == 'G' || first[p] == 'G' ? 'R' : first[p] == 'C' ? 'M' : 'W';
    noisy[p + 100] = 'R';
  }
  std::string turned(mixed.rbegin(), mixed.rend());
  for (char& c : turned) c = "TGCAYKW"[std::string_view("ACGTRMW").find(c)];
  for (const bool has_outgroup : {false, true}) {
    std::vector genomes{first, noisy, second, changed(second, 77, 9000), mixed, turned};
    if (has_outgroup) genomes.push_back(random.mutated(first, 0.08));
    const SnpCalls calls = calls_on(first, genomes);
    std::vector<std::size_t> clusters = calls.clusters(5);
    clusters.resize(6);
    CHECK(clusters == std::vector<std::size_t>{1, 1, 2, 2, 0, 0});
    CHECK(calls.status(4) == GenomeStatus::mixed);
    CHECK(calls.summaries()[5] == GenomeSummary{14'970, 0.998, GenomeStatus::mixed});
    CHECK(calls.summaries()[2].nearest == 3);
  }
}

TEST_CASE("strangers that share one gene with the reference are poor, even if they are the most") {
  Simulator random(6);
  const std::string reference = random.letters(60'000);
  const std::string stranger = random.letters(50'000) + reference.substr(1000, 3000);
  const SnpCalls calls =
      calls_on(reference, {reference, stranger, changed(stranger, 5, 50, 40'000), stranger});
  CHECK(calls.clusters(10) == std::vector<std::size_t>{1, 0, 0, 0});
}

}  // namespace
}  // namespace klcf::test
