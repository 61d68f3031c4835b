// Bad files. Each gets a message with the file, the line where there is one, and the cause.
#include <algorithm>

#include <doctest/doctest.h>

#include "core/base/sequence/target.hpp"
#include "core/input/formats/genome_reader.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

/// The message from the file's name on.
std::string refusal(std::string_view content, std::size_t memory = std::size_t{1} << 30) {
  Folder folder;
  const std::string message = error_of([&] {
    const auto path = folder.write("bad.fa", content);
    read_whole_file(Input(path), {.name = "bad", .memory = memory});
    read_genome(path);
  });
  return message.substr(std::min(message.find("bad.fa"), message.size()));
}

std::string gene() { return Simulator(1).letters(60) + '\n'; }

TEST_CASE("an archive that is cut anywhere") {
  for (const char* filter : {"gzip", "bzip2", "xz", "zstd"}) {
    const std::string whole = compressed(">x\n" + Simulator(1).letters(400), filter);
    for (std::size_t size = 6; size < 2 * whole.size(); ++size) {
      if (size == whole.size()) continue;
      INFO(std::string(filter), " cut to ", size, " of twice ", whole.size());
      CHECK(refusal((whole + whole).substr(0, size)).find("cut short or corrupt") !=
            std::string::npos);
    }
  }
}

TEST_CASE("a corrupt archive") {
  for (const char* filter : {"gzip", "bzip2", "xz"}) {
    std::string archive = compressed(">x\n" + Simulator(1).letters(4000), filter);
    archive[archive.size() - 6] ^= 0x55;
    CHECK(refusal(archive).find("cut short or corrupt") != std::string::npos);
  }
}

TEST_CASE("an empty file") {
  for (const std::string& content : {std::string(), std::string("\n\n"), std::string(">x\n"),
                                     compressed("", "gzip"), compressed("", "xz")}) {
    CHECK(refusal(content) == "bad.fa has no sequence");
  }
}

TEST_CASE("an HTML error page") {
  CHECK(refusal("\n<!DOCTYPE html>\n<html\n>404</html>").starts_with("bad.fa is an HTML"));
}

TEST_CASE("a Git LFS pointer") {
  CHECK(refusal("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n")
            .starts_with("bad.fa is a Git LFS pointer"));
}

TEST_CASE("a missing path") {
  CHECK(error_of([] { read_genome("no/such.fa"); }) == "no/such.fa: No such file or directory");
  CHECK(error_of([] {
          read_list(Folder().write("list", "# all\nno/such.fa\n"));
        }).ends_with("list, line 2: no/such.fa: No such file or directory"));
}

TEST_CASE("protein mixed with DNA in one file") {
  const std::string protein = ">p\nEL" + Simulator(2).letters(60, simulation::amino_acids) + '\n';
  CHECK(
      refusal(">g\n" + gene() + protein).starts_with("bad.fa, line 4: p is protein but g is dna"));
  CHECK(
      refusal(protein + ">g\n" + gene()).starts_with("bad.fa, line 2: p is protein but g is dna"));
  CHECK(refusal(">g\n" + repeated("ACGT", 2'000'000) + '\n' + protein)
            .starts_with("bad.fa, line 4: p is protein but g is dna"));
}

TEST_CASE("a stray character") {
  CHECK(refusal(">x\r\n" + gene() + "ACEGT\n")
            .starts_with("bad.fa, line 3: 'E' is not a DNA letter"));
  CHECK(refusal(">x\nAC$GT\n").starts_with("bad.fa, line 2: '$' is not a sequence letter"));
  CHECK(refusal(">x\nACGT>y\nACGT\n").starts_with("bad.fa, line 2: a '>' within a sequence line"));
}

TEST_CASE("sequence above the first header is not dropped") {
  CHECK(refusal(gene() + ">x\n" + gene())
            .starts_with("bad.fa, line 1: sequence above the first header"));
}

TEST_CASE("FASTQ and flat files that are cut short") {
  CHECK(refusal("@r\nACGT\n+\nII") == "bad.fa, line 4: the last FASTQ record is cut short");
  CHECK(refusal("LOCUS x\nORIGIN\n 1 acgt\n")
            .starts_with("bad.fa, line 3: the last record has no closing //"));
  CHECK(refusal("LOCUS x\nCONTIG join(y)\n//\n") ==
        "bad.fa, line 3: record x has annotation but no sequence");
}

TEST_CASE("an alignment that is not FASTA is refused, so its names never pass for letters") {
  for (const char* text :
       {" 2 4\none  ACGT\ntwo  ACGA\n", "CLUSTAL W\n\none  ACGT\n", "# STOCKHOLM 1.0\none ACGU\n",
        "#NEXUS\nbegin data\n", "@HD\tVN:1.6\n"}) {
    CHECK(refusal(text).starts_with("bad.fa is an alignment"));
  }
  CHECK(refusal("2 4\n>one\nACGT\n") == "");
  CHECK(refusal("CLUSTAL output\n>one\nACGT\n") == "");
}

TEST_CASE("a server's answer in JSON, or a file saved as rich text") {
  CHECK(refusal(R"({"error":"rate limit"})").starts_with("bad.fa is JSON or RTF"));
  CHECK(refusal("{\\rtf1\\ansi\n>one\\\nACGT}").starts_with("bad.fa is JSON or RTF"));
}

TEST_CASE("a text that is no sequence is called what it seems") {
  CHECK(refusal("genomes/a.fa\ngenomes/b.fa\n").starts_with("bad.fa is a list of files"));
  CHECK(refusal("NC_000913.3\nNC_002695.2\n").starts_with("bad.fa is a list of names"));
  CHECK(refusal("name\tsize\nchr1\t2000\nchr2\t300\n").starts_with("bad.fa is a table"));
  CHECK(refusal("Assembly finished\nAll reads were placed\n").starts_with("bad.fa is a report"));
  CHECK(refusal("##gff-version 3\n").starts_with("bad.fa is GFF annotation with no ##FASTA"));
}

TEST_CASE("other archives and binary data") {
  CHECK(refusal("PK\x03\x04....").starts_with("bad.fa is an archive"));
  CHECK(refusal(compressed(std::string(1000, '\0'), "gzip")).starts_with("bad.fa is binary data"));
}

TEST_CASE("a small archive that expands without end") {
  const auto bomb = [](std::string_view unit) {
    const std::string member = compressed(repeated(unit, 1 << 22), "zstd");
    return compressed(">x\n", "zstd") + repeated(member, 5000 * member.size());
  };
  for (const char* unit : {"ACGT", ">yz\n"})
    CHECK(refusal(bomb(unit), 1 << 24) ==
          "bad.fa is too large to read within the memory limit of 16 MB");
  CHECK(refusal(bomb(";")).find("with next to no content") != std::string::npos);
}

TEST_CASE("the limits on a genome's size") {
  const ReadRequest request{.name = "x", .memory = ~std::size_t{0}};
  CHECK(error_of([&] { check_room("x.fa", max_genome_size, 0, request); }) == "no error");
  CHECK(error_of([&] {
          check_room("x.fa", max_genome_size + 1, 0, request);
        }).starts_with("x.fa has more than 4290000000 letters"));
  CHECK(error_of([] {
          check_target_size("x", 3'000'000'000, 2);
        }).ends_with("pass --strand forward"));
}

}  // namespace
}  // namespace klcf::test
