// Zip and tar archives: as folders, damaged, and past the limits.
#include <doctest/doctest.h>

#include "core/input/files/genome_files.hpp"
#include "core/input/files/unpacker.hpp"
#include "core/input/formats/genome_reader.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

/// The genomes as "name:letters ", and then any warning or error.
std::string genomes_in(const std::filesystem::path& path) {
  std::string text;
  std::string warnings;
  const ReadOptions options{.warning = [&](std::string_view message) { warnings += message; }};
  const std::string error = error_of([&] {
    for (const SequenceFile& file : find_genome_files({{path}}, {options})) {
      const Genome genome = read_whole_file(file.open(options.warning), {file.name, options});
      text += genome.name() + ':' + genome.letters(0, genome.size()) + ' ';
    }
  });
  return text + warnings + (error == "no error" ? "" : error);
}

const std::vector<std::pair<std::string, std::string>> two_genomes{
    {"set/b.fa.gz", compressed(">y\nGGCA\n", "gzip")},
    {"set/a.fa", ">x\nACGT\n"},
    {"__MACOSX/set/._a.fa", "junk"}};

TEST_CASE("an archive is a folder, whatever its name and compression") {
  const std::string tar = archived(two_genomes, "pax");
  for (const std::string& bytes :
       {archived(two_genomes, "zip"), tar, compressed(tar, "gzip"), compressed(tar, "zstd"),
        archived({{"inner.tar", tar}}, "zip")}) {
    CHECK(genomes_in(Folder().write("download", bytes)) == "a:ACGT b:GGCA ");
  }
}

TEST_CASE("an archive that is cut is never read in part without a word") {
  for (const std::string& whole : {archived(two_genomes, "zip"), archived(two_genomes, "pax"),
                                   compressed(archived(two_genomes, "pax"), "gzip")}) {
    for (std::size_t size = 1; size < whole.size(); size += size < 512 ? 3 : 32) {
      const std::string found = genomes_in(Folder().write("cut.zip", whole.substr(0, size)));
      INFO(size, " of ", whole.size(), ": ", found);
      CHECK((found == "a:ACGT b:GGCA " || found.find("cut.zip") != std::string::npos));
    }
  }
}

TEST_CASE("one changed byte gives the right genomes or a message") {
  Simulator random(1);
  const std::vector<std::pair<std::string, std::string>> files{
      {"g/a.fa", ">x\nACGT\n"}, {"g/b.fa", ">y\nGGCA\n"}, {"g/c.fa", ">z\nTTAC\n"}};
  const std::string tar = archived(files, "ustar");
  for (const std::string& whole : {archived(files, "zip"), compressed(tar, "gzip"), tar}) {
    for (std::size_t at = 0; at < whole.size(); ++at) {
      for (std::size_t tries = whole == tar ? 1 : 4; tries > 0; --tries) {
        std::string bytes = whole;
        bytes[at] = static_cast<char>(bytes[at] ^
                                      (tries == 2 ? 1U << random.below(8) : 1 + random.below(255)));
        const std::string found = genomes_in(Folder().write("changed", bytes));
        INFO("byte ", at, " of ", whole.size(), ": ", found);
        // A plain tar has no checksum of its files' letters.
        const bool has_all = whole == tar && std::ranges::count(found, ':') == 3;
        CHECK((found == "a:ACGT b:GGCA c:TTAC " || has_all ||
               found.find("changed") != std::string::npos));
      }
    }
  }
}

TEST_CASE("an outbreak shrinks far, and is no bomb") {
  Simulator random(2);
  const std::string letters = random.letters(30'000);
  std::vector<std::pair<std::string, std::string>> files;
  files.reserve(500);
  for (int i = 0; i < 500; ++i) {
    files.emplace_back(std::to_string(i) + ".fa", ">v\n" + random.mutated(letters, 1e-4));
  }
  Folder folder;
  Unpacker unpacker({}, {.other_bytes = 1 << 20});
  const std::string bytes = compressed(archived(files, "pax"), "zstd");
  REQUIRE(bytes.size() < 500 * letters.size() / 150);
  CHECK(unpacker.folder_of(SequenceFile(folder.write("x", bytes))).list().files.size() == 500);
}

TEST_CASE("no entry is written to a path of the archive's choice") {
  Folder folder;
  for (const char* format : {"zip", "pax"}) {
    const std::string bytes =
        archived({{folder / "a.fa", ">x\nAC\n"},
                  {"../../../../../.." + (folder / "b.fa").string(), ">x\nGT\n"}},
                 format);
    CHECK(genomes_in(folder.write("archive", bytes)) == "a:AC b:GT ");
  }
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("the limits on size, entries and nesting") {
  const auto refusal = [](const std::string& bytes) {
    Folder folder;
    Unpacker unpacker({}, {.bytes = 1 << 24, .other_bytes = 1 << 20, .entries = 100});
    return error_of([&] { unpacker.folder_of(SequenceFile(folder.write("x", bytes))).list(); });
  };
  const std::string endless = ">x\n" + repeated("A", 1 << 23);
  CHECK(refusal(archived({{"a.fa", endless}}, "zip")).find("expands far") != std::string::npos);
  CHECK(refusal(compressed(archived({{"a.log", endless}}, "pax"), "zstd")).find("expands far") !=
        std::string::npos);
  CHECK(refusal(archived({101, {"a.fa", ""}}, "zip")).find("too many entries") !=
        std::string::npos);
  std::string nested = archived(two_genomes, "zip");
  for (int depth = 1; depth < 4; ++depth) nested = archived({{"inner.zip", nested}}, "zip");
  CHECK(genomes_in(Folder().write("x.zip", nested)).find("3 archives deep") != std::string::npos);
}

}  // namespace
}  // namespace klcf::test
