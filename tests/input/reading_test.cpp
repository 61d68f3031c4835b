// Files as people save them. Each gives the result of the clean file.
#include <algorithm>

#include <doctest/doctest.h>

#include "core/input/files/genome_files.hpp"
#include "core/input/formats/file_names.hpp"
#include "core/storage/store/digest.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

const std::string clean = ">one first\nACGTACGTTT\nGGCAN\n>two\nTTGACA\n";

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// The records as "name:letters name:letters", and the warnings after a bar.
std::string read_back(std::string_view content, ReadOptions options = {}) {
  std::string warnings;
  options.warning = [&](std::string_view message) {
    (warnings += " |") += message.substr(message.find(": ") + 1);
  };
  const Genome genome = read_genome(Folder().write("file.fa", content), options);
  std::string text;
  for (const Record& record : genome.records()) {
    text += (text.empty() ? "" : " ") + record.name + ':';
    for (const Code code : genome.text().codes().subspan(record.offset, record.length)) {
      text += genome.alphabet() == Alphabet::bytes ? static_cast<char>(code)
                                                   : "ACGTN"[std::min<Code>(code, 4)];
    }
  }
  return text + warnings;
}

const std::string expected = "one:ACGTACGTTTGGCAN two:TTGACA";

std::string wide(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (const bool high : {big_endian, !big_endian}) {
      bytes += static_cast<char>(high ? unit >> 8U : unit);
    }
  }
  return bytes;
}

TEST_CASE("the clean file") { CHECK(read_back(clean) == expected); }
TEST_CASE("CRLF") { CHECK(read_back(replaced(clean, "\n", "\r\n")) == expected); }
TEST_CASE("CR") { CHECK(read_back(replaced(clean, "\n", "\r")) == expected); }
TEST_CASE("a byte-order mark, also where files were joined") {
  CHECK(read_back(replaced(clean, ">", "\xEF\xBB\xBF>")) == expected);
}
TEST_CASE("blank lines") {
  CHECK(read_back("\n \n" + replaced(clean, "\n", "\n\n\t\n")) == expected);
}
TEST_CASE("; comments") {
  CHECK(read_back("; a note\n" + replaced(clean, "\n", "\n;ACGT > x\n")) == expected);
}
TEST_CASE("a space after >") { CHECK(read_back(replaced(clean, ">", "> ")) == expected); }
TEST_CASE("no final newline") { CHECK(read_back(clean.substr(0, clean.size() - 1)) == expected); }
TEST_CASE("lower case") { CHECK(read_back(">one\nacgtACGTttggcan\n>two\nttgaca\n") == expected); }
TEST_CASE("RNA") { CHECK(read_back(replaced(clean, "T", "U")) == expected); }
TEST_CASE("digits and spaces in the sequence") {
  CHECK(read_back(">one\n 1 ACGTA CGTTT\n11\tGGCAN 15\n>two\nTTG ACA\n") == expected);
}
TEST_CASE("IUPAC codes keep their position") {
  CHECK(read_back(">x\nACRYGTKMAC\n") == "x:ACNNGTNNAC");
}
TEST_CASE("a bare sequence with no header") { CHECK(read_back("ACGT\nTTGA\n") == "file:ACGTTTGA"); }
TEST_CASE("a header with no name") { CHECK(read_back(">\nAC\n>\nGT\n") == "file:AC file_2:GT"); }

TEST_CASE("UTF-16, in both byte orders, with and without a mark") {
  const std::u16string text(clean.begin(), clean.end());
  for (const bool big_endian : {false, true}) {
    CHECK(read_back(wide(u"\uFEFF" + text, big_endian)) == expected);
    CHECK(read_back(wide(text, big_endian)) == expected);
    CHECK(read_back(wide(u"\uFEFF>é🧬\nAC\n", big_endian)) == "é🧬:AC");
    CHECK(read_back(wide(u">a" + std::u16string(1, 0xD83E) + u"b\nAC\n", big_endian)) ==
          "a\uFFFDb:AC");
    // This pair of surrogates straddles two blocks.
    CHECK(read_back(wide(u">a" + std::u16string(8184, u' ') + u"\nAC\n>🧬\nGT\n", big_endian)) ==
          "a:AC 🧬:GT");
  }
}

TEST_CASE("UTF-32, in both byte orders") {
  for (const std::size_t low_byte : {0, 3}) {
    std::string bytes(4 * clean.size(), '\0');
    for (std::size_t i = 0; i < clean.size(); ++i) bytes[4 * i + low_byte] = clean[i];
    CHECK(read_back(bytes) == expected);
  }
}

TEST_CASE("Latin-1 in headers") {
  CHECK(read_back(replaced(clean, "first", "K\xF6ln")) == expected);
  CHECK(read_back(">K\xF6ln\nAC\n>Köln\nGT\n")
            .starts_with("Köln:AC Köln:GT | read the name Köln as Latin-1"));
}

TEST_CASE("a title line above the first header") {
  CHECK(read_back("My sequences, May 2024\n" + clean) ==
        expected + " | ignored the text above the first record");
}

TEST_CASE("alignment gaps are removed, with a warning") {
  CHECK(read_back(replaced(clean, "GG", "G--.G"))
            .starts_with(expected + " | removed 3 alignment gaps"));
}

TEST_CASE("one 100 MB line") {
  const std::string letters = repeated("ACGTTGCAGATC", 100'000'000);
  const Genome genome = read_genome(Folder().write("long.fa", ">x\n" + letters));
  CHECK(digest_of(genome.text()) == digest_of(Genome("x", letters, Alphabet::dna).text()));
}

TEST_CASE("a line end at any place in the reader's buffer") {
  for (std::size_t size = (1 << 18) - 8; size < (1 << 18) + 3; ++size) {
    const std::string letters(size, 'A');
    CHECK(read_back(">x\r\n" + letters + "\r\n>y\r\nC") == "x:" + letters + " y:C");
  }
}

TEST_CASE("FASTQ, wrapped and with qualities that look like headers") {
  CHECK(read_back(
            "@one first\nACGTACGTTT\nGGCAN\n+\n@IIIIIIIII\n>IIII\n@two\nTTGACA\n+two\n+IIIII\n") ==
        expected);
}

TEST_CASE("GenBank") {
  CHECK(
      read_back(
          "LOCUS       X1 15 bp DNA\nDEFINITION  first.\nVERSION     one\nFEATURES\n     CDS  "
          "1..>9\n"
          "          /note=\"\n          ORIGIN\"\nORIGIN      \n        1 acgtacgttt ggcan\n//\n\n"
          "LOCUS       two 6 bp\nORIGIN\n        1 ttgaca\n//\n") == expected);
}

TEST_CASE("EMBL") {
  CHECK(read_back("ID   one; SV 1; linear; DNA\nXX\nDE   first\nSQ   Sequence 15 BP;\n     "
                  "acgtacgttt ggcan    15\n//\n"
                  "ID   two; SV 1\nSQ   Sequence 6 BP;\n     ttgaca      6\n//\n") == expected);
}

TEST_CASE("gzip, bzip2, xz and zstd are told by content, in one member or many") {
  for (const char* filter : {"gzip", "bzip2", "xz", "zstd"}) {
    INFO(std::string(filter));
    CHECK(read_back(compressed(clean, filter)) == expected);
    CHECK(read_back(compressed(clean.substr(0, 15), filter) +
                    compressed(clean.substr(15), filter)) == expected);
  }
}

TEST_CASE("bgzip, whose members have an extra field and end with an empty one") {
  const auto block = [](std::string_view text) {
    std::string member = compressed(text, "gzip");
    member[3] = 4;
    const std::size_t size = member.size() + 7;
    return member.insert(
        10, {6, 0, 'B', 'C', 2, 0, static_cast<char>(size), static_cast<char>(size >> 8U)});
  };
  CHECK(read_back(block(clean.substr(0, 20)) + block(clean.substr(20)) + block("")) == expected);
  CHECK(read_back(block(clean)).starts_with(expected + " | the BGZF end marker is missing"));
}

TEST_CASE("bytes after compressed data, where the format allows them") {
  for (const char* filter : {"gzip", "bzip2", "zstd"}) {
    CHECK(read_back(compressed(clean, filter) + "trailing text")
              .starts_with(expected + " | ignored the bytes after"));
  }
}

TEST_CASE("zstd with a window of 2 GB") {
  // A frame header with the window's exponent, and one block that is stored as it is.
  const std::size_t block = 8 * clean.size() + 1;
  const std::string header{0x28,
                           '\xB5',
                           0x2F,
                           '\xFD',
                           0,
                           '\xA8',
                           static_cast<char>(block),
                           static_cast<char>(block >> 8U),
                           0};
  CHECK(read_back(header + clean) == expected);
}

TEST_CASE("GFF3 with its sequences") {
  CHECK(read_back("##gff-version 3\none\tx\tCDS\t1\t9\t.\t+\t0\tID=>a\n##FASTA\n" + clean) ==
        expected);
}

TEST_CASE("GFA has a record for each segment") {
  CHECK(read_back("H\tVN:Z:1.0\nS\tone\tACGTACGTTTGGCAN\tDP:f:1\nL\tone\t+\ttwo\t-"
                  "\t0M\nS\ttwo\tTTGACA\n") == expected);
}

TEST_CASE("2bit, in both byte orders") {
  for (const bool big_endian : {false, true}) {
    const auto words = [&](std::initializer_list<std::uint32_t> values) {
      std::string bytes;
      for (const std::uint32_t value : values) {
        for (unsigned i = 0; i < 4; ++i) {
          bytes += static_cast<char>(value >> 8 * (big_endian ? 3 - i : i));
        }
      }
      return bytes;
    };
    // Seven letters, with a run of N at 4 and one of lower case at 0.
    const std::string file =
        words({0x1A412743, 0, 1, 0}) + "\1x" + words({22, 7, 1, 4, 2, 1, 0, 3, 0}) + "\x1B\x0C";
    CHECK(read_back(file) == "x:TCAGNNG");
    CHECK(error_of([&] { read_back(file.substr(0, file.size() - 1)); }).find("cut short") !=
          std::string::npos);
  }
}

TEST_CASE("a length that disagrees with the record's own") {
  CHECK(read_back("LOCUS x 8 bp\nORIGIN\n 1 acgt\n//\n").starts_with("x:ACGT |"));
  CHECK(
      read_back("ID   x; SV 1; 8 BP.\nSQ   Sequence 8 BP;\n acgt 4\n//\n").starts_with("x:ACGT |"));
}

TEST_CASE("in DNA, ? and I are N, and * is a gap") {
  CHECK(read_back(">x\nACGTACGT?ACGTIACGTAC\n") == "x:ACGTACGTNACGTNACGTAC");
  CHECK(read_back(">x\nACGTACGT*ACGTACGTACG\n").starts_with("x:ACGTACGTACGTACGTACG | removed 1"));
}

TEST_CASE("raw files and the bytes alphabet keep every byte") {
  CHECK(read_back(">a b\r\n-1", {.raw = true}) == "file:>a b\r\n-1");
  CHECK(read_back(">a b\r\nx -1\n;Y\n", {.alphabet = Alphabet::bytes}) == "a:x -1;Y");
}

TEST_CASE("a file's letters decide between DNA and protein") {
  const auto alphabet = [](const std::string& content) {
    return read_genome(Folder().write("x", content)).alphabet();
  };
  CHECK(alphabet(">x\nNNNNNNNNNNNNNNNNNNRYACGT\n") == Alphabet::dna);
  CHECK(alphabet(">x\nMKVLAAGIEQ*\n") == Alphabet::protein);
  CHECK(alphabet(">short\nGATTACA\n>x\n" + Simulator(1).letters(90, simulation::amino_acids)) ==
        Alphabet::protein);
}

TEST_CASE("a genome is named by its file, less folder and extensions") {
  CHECK(genome_name("a/E.coli_1.2.fna.gz") == "E.coli_1.2");
  CHECK(genome_name("E.coli") == "E.coli");
  CHECK(genome_name("x.FASTA.txt") == "x");
  CHECK(genome_name("GCF_000005845.2.gbff.zst") == "GCF_000005845.2");
}

TEST_CASE("a folder of genomes") {
  Folder folder;
  for (const char* name : {"b.fa", "a.fna.gz", "c", ".hidden.fa", "deeper/d.fa"}) {
    folder.write(name, clean);
  }
  folder.write("README.txt", "Genomes of May.\n> a quotation\n");
  std::string names;
  std::string warning;
  for (const SequenceFile& file : find_genome_files(
           {{folder.path()}}, {{.warning = [&](std::string_view text) { warning = text; }}})) {
    names += file.name;
  }
  CHECK(names == "abc");
  CHECK(warning.find("README.txt: no sequence") != std::string::npos);
  CHECK(warning.ends_with("deeper; -r would"));
}

TEST_CASE("list files with any line ends, comments and paths with spaces") {
  Folder folder;
  const std::string first = folder.write("my genome.fa", clean);
  folder.write("b.fa", clean);
  for (const char* end : {"\n", "\r\n", "\r"}) {
    const auto inputs = read_list(folder.write(
        "list", replaced("\xEF\xBB\xBF# all\n" + first + "\n\n\"b.fa\"\tStrain B \n", "\n", end)));
    REQUIRE(inputs.size() == 2);
    CHECK(inputs[0].path == first);
    CHECK(inputs[0].name == "");
    CHECK(inputs[1].path == folder / "b.fa");
    CHECK(inputs[1].name == "Strain B");
  }
}

}  // namespace
}  // namespace klcf::test
