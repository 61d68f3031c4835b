// A pack stands for its genomes, or is refused. KLCF_STRESS_ROUNDS sets the rounds.
#include <numeric>

#include <doctest/doctest.h>

#include "core/storage/pack/letters.hpp"
#include "core/storage/pack/pack_writer.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/identities.hpp"

namespace klcf::test {
namespace {

std::string pack_of(const auto& genomes, unsigned threads = 0) {
  std::string bytes;
  write_pack(genomes, [&](std::string_view more) { bytes += more; }, {.threads = threads});
  return bytes;
}

std::string fasta_of(const Collection& collection) {
  std::vector<std::size_t> all(collection.names().size());
  std::iota(all.begin(), all.end(), 0);
  std::string text;
  collection.write_fasta(all, [&](std::string_view more) { text += more; });
  return text;
}

TEST_CASE("a pack keeps every name, record and letter") {
  Folder folder;
  Simulator random(1);
  for (const std::string_view letters :
       {"ACGT", "ACGTacgtACGTACGTACGTNnRYU", "N", "ACDEFGHIKLMNPQRSTVWYX"}) {
    CollectionFiles files;
    for (int i = 0; i < 3; ++i) {
      const std::string text =
          ">one a title\n" + random.letters(random.below(9), letters) + "\n>empty\n>long\n" +
          random.letters(i == 0 ? 1'300'000 : 999, letters) + std::string(70, 'N') + "\n";
      files.inputs.push_back({folder.write(std::to_string(i) + ".fa", text)});
    }
    const std::string bytes = pack_of(files, 1);
    const CollectionFiles packed{{{folder.write("p.klcf", bytes)}}};
    CHECK(pack_of(files, 3) == bytes);
    CHECK(pack_of(packed) == bytes);
    CHECK((fasta_of(Collection(packed)) == fasta_of(Collection(files))));
    CHECK((read_genomes(folder / "p.klcf")[1].letters(0, 1000) ==
           read_genome(folder / "1.fa").letters(0, 1000)));
  }
  CHECK(pack_of(std::vector{Genome("g", random.letters(1'000'000))}).size() < 350'000);
}

TEST_CASE("a record's name keeps all its words in a pack") {
  Folder folder;
  const Genome genome("g",
                      std::vector<Sequence>{{"North Pacific", "ACGTAC"}, {"North Sea", "GATTACA"}});
  const auto pack = folder.write("p.klcf", pack_of(std::vector{genome}));
  const auto again = folder.write("q.klcf", pack_of(CollectionFiles{{{pack}}}));
  CHECK(read_genome(again).records()[1].name == "North Sea");
}

TEST_CASE("a pack whose directory misstates a size is refused") {
  for (const auto& [size, records] :
       {std::pair(8U, 1U), {7, 1}, {9, 1}, {4'000'000'000, 1}, {8, 0}, {8, 2}}) {
    std::string bytes;
    PackWriter writer([&](std::string_view more) { bytes += more; }, Alphabet::dna, 0);
    const Heading heading{0, "r", "r", "r"};
    pack_letters({&heading, "ACGTACGT", Alphabet::dna},
                 [&](std::string_view content) { writer.add_letters(content); });
    writer.end_genome({"g", {{}, size}, 7, records}, {});
    writer.finish();
    Folder folder;
    const auto read = [&] { return read_genome(folder.write("p.klcf", bytes)).size(); };
    if (size == 8 && records == 1) {
      CHECK(read() == 8);
    } else {
      CHECK(error_of(read).find("damaged") != std::string::npos);
    }
  }
}

TEST_CASE("a query finds in a pack what it finds among its genomes") {
  Folder folder;
  std::vector<Genome> genomes = strains(1, 60, 12, 20'000, 0.3);
  for (const Genome& more : strains(2, 6, 2, 250'000, 0.1)) {
    genomes.push_back(more.renamed("large" + more.name()));
  }
  const std::filesystem::path pack = folder.write("p.klcf", pack_of(genomes));
  for (const std::size_t source : {0, 7, 62}) {
    for (const Position size : {genomes[source].size(), 2000U}) {
      const std::string letters = Simulator(source).mutated(genomes[source].letters(0, size), 0.05);
      const CollectionFiles files{{{pack}}, {{folder.write("q.fa", ">q\n" + letters)}}};
      for (const Thresholds& thresholds : {Thresholds{}, {95, 0.5}, {.min_total_ani = 50}}) {
        const AniOptions wanted{thresholds};
        const Identities found = identities_of(Collection(files, {}, wanted), wanted);
        CHECK(found == identities_of(Collection(genomes, {{"q", letters}}), wanted));
        CHECK((!found.empty() || thresholds != Thresholds{}));
      }
    }
  }
}

TEST_CASE("a pack that is changed or cut anywhere gives the right answer or a refusal") {
  Folder folder;
  const std::vector<Genome> genomes = strains(3, 6, 2, 1200, 0.02);
  const std::string bytes = pack_of(genomes);
  const CollectionFiles files{
      {{folder / "p"}},
      {{folder.write("q.fa", ">q\n" + genomes[0].letters(0, genomes[0].size()))}}};
  const auto answer = [&](const std::string& content) {
    folder.write("p", content);
    const Collection collection(files, {.threads = 1}, AniOptions{});
    return std::pair(collection.names(), identities_of(collection, {}, {.threads = 1}));
  };
  const auto right = answer(bytes);
  CHECK(right.second.size() == 3);
  Simulator random(4);
  std::size_t refused = 0;
  for (std::size_t round = 0; round < 20 * rounds_or(40); ++round) {
    std::string changed = bytes;
    const std::size_t at = round < 100   ? round
                           : round < 400 ? bytes.size() + 99 - round
                                         : random.below(bytes.size());
    round % 10 == 9 ? changed.resize(at + 8 < bytes.size() ? at + 8 : at)
                    : void(changed[at] ^= static_cast<char>(1 + random.below(255)));
    CAPTURE(at);
    refused += error_of([&] { CHECK((answer(changed) == right)); }) == "no error" ? 0 : 1;
  }
  CHECK(refused > 10 * rounds_or(40));
  CHECK(error_of([&] {
          answer(std::string(bytes).replace(8, 1, "\x02"));
        }).find("format version 2") != std::string::npos);
}

TEST_CASE("the bytes of pack format 1 never change") {
  const std::string bytes = pack_of(std::vector{Genome("a", Simulator(1).letters(5000) + "NNNN"),
                                                Genome("b", Simulator(2).letters(70))});
  std::uint64_t sum = 0;
  for (const unsigned char byte : bytes) sum = scramble(sum + byte);
  CHECK(bytes.size() == 68063);
  CHECK(sum == 14492367335478058341U);
}

}  // namespace
}  // namespace klcf::test
