// Tables of patterns as people keep them.
#include "klcf/patterns.hpp"

#include <doctest/doctest.h>

#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

/// As "name=letters name=letters", or the error from the file's name on.
std::string patterns_in(std::string_view content) {
  std::string text;
  const std::string error = error_of([&] {
    for (const Pattern& pattern : read_patterns(Folder().write("table", content))) {
      text += (text.empty() ? "" : " ") + pattern.name + '=' + pattern.letters;
    }
  });
  return text.empty() ? error.substr(error.find("/table") + 1) : text;
}

TEST_CASE("one pair of primers, kept in many ways") {
  for (const char* table :
       {">F1 forward\nACGTGACCY\nTTG\n>R1\nggatcNNattaca\n", "F1\tACGTGACCYTTG\nR1\tGGATCNNATTACA",
        "F1 ACG TGA CCY TTG\nR1 GGA TCN NAT TAC A\n",
        "ref\t30\t42\tF1\t1\t+\tACGTGACCYTTG\nref\t90\t103\tR1\t1\t-\tGGATCNNATTACA\n",
        "name\tpool\tseq\tlength\t%gc\nF1\tA\tACGTGACCYTTG\t12\t50."
        "0\nR1\tB\tGGATCNNATTACA\t13\t41\n",
        "\xEF\xBB\xBFNo.,Primer name,Note,Sequence (5'-3')\r\n1,F1,\"a, b\",5'-ACG TGA CCY "
        "TTG-3'\r\n"
        "2,R1,,ggatcnnattaca\r\n,,,\r\n",
        "Order of May\nName;Oligo;Tm\nF1;5′-ACGTGACCYTTG-3′;58,5\nR1;3'-ACATTANNCTAGG-5';60\n",
        "# id\tsequence\nF1\t/56-FAM/ACGTGACCYTTG/3BHQ_1/\nR1\tFAM-GGATCNNATTACA-BHQ1\n"}) {
    INFO(std::string(table));
    CHECK(patterns_in(table) == "F1=ACGTGACCYTTG R1=GGATCNNATTACA");
  }
}

TEST_CASE("a pattern with no name is named by itself") {
  CHECK(patterns_in("sequence,strand,start\nACGTGACC,+,30\n") == "ACGTGACC=ACGTGACC");
  CHECK(patterns_in("ACGTGACC\nggattaca\n") == "ACGTGACC=ACGTGACC GGATTACA=GGATTACA");
}

TEST_CASE("every oligo of an assay is a pattern, named by row and column") {
  CHECK(
      patterns_in(
          "Assay,Forward,Reverse,Probe\nx,ACGTGACC,GGATTACA,TTGACCAT\ny,ACGTGACA,GGATTACC,NA\n") ==
      "x_Forward=ACGTGACC x_Reverse=GGATTACA x_Probe=TTGACCAT y_Forward=ACGTGACA "
      "y_Reverse=GGATTACC");
  CHECK(patterns_in("Gene;Fwd name;Fwd sequence;Rev "
                    "sequence;Amplicon\nx;a1;ACGTGACC;GGATTACA;ACGTGACCTTTGTAATCC\n")
            .ends_with("_Rev sequence=GGATTACA"));
  CHECK(patterns_in("amp\tACGTGACC\tGGATTACA\n") == "amp_forward=ACGTGACC amp_reverse=GGATTACA");
  CHECK(patterns_in("id,primer1,primer2\namp,ACGTGACC,GGATTACA\n") ==
        "amp_primer1=ACGTGACC amp_primer2=GGATTACA");
  CHECK(patterns_in("name,sequence,reverse complement\np,ACGTGACC,GGTCACGT\n") == "p=ACGTGACC");
}

TEST_CASE("the spellings of order forms") {
  for (const auto& [written, letters] :
       {std::pair{"rArArCrArUrG", "AACAUG"},
        {"mA*mC*mG*rUrArC", "ACGUAC"},
        {"ACGTCTrGACAG/3SpC3/", "ACGTCTGACAG"},
        {"GTGyCAGCmGCCrGA", "GTGYCAGCMGCCRGA"},
        {"ACGrTACmGA", "ACGRTACMGA"},
        {"/56-FAM/TAGC/iZEN/GGCG/3IABkFQ/", "TAGCGGCG"},
        {"AC/ideoxyU/G/iMe-dC/T/iFluorT/A/iSp18/C", "ACUGCTTAC"},
        {"YAK-GTCCACTCTTGC-BHQ1", "GTCCACTCTTGC"},
        {"SUN GTCCACTCTTGC MGB", "GTCCACTCTTGC"},
        {"VIC-GTC CAC TCT TGC-MGB", "GTCCACTCTTGC"},
        {"5'-Texas Red-GTCCAC-ZEN-TCTTGC-Iowa Black FQ-3'", "GTCCACTCTTGC"},
        {"6-FAM-GTCCAC-BHQ1-dT-CTTGC-Eclipse", "GTCCACTCTTGC"},
        {"ACG-TAM-GGC-TTA", "ACGTAMGGCTTA"},
        {"NNNN-CCTACGGGNGGCWGCAG", "NNNNCCTACGGGNGGCWGCAG"},
        {"/5deoxyI/AC/i5NitInd/GT/3ddC/", "IACNGTC"},
        {"[6FAM]ACG+TGA[BHQ1]", "ACGTGA"}}) {
    CHECK(patterns_in(std::string("name,sequence\np,") + written) == std::string("p=") + letters);
  }
}

TEST_CASE("what may be a label or a base is refused by name") {
  for (const auto& [written, name] : {std::pair{"DAK-GTCCACTCTTGC-BHQ1", "[DAK]"},
                                      {"FAM-GTCCACTCTTGC-ZQ7", "[ZQ7]"},
                                      {"YAK-GTC-CAC-TCT", "[YAK]"},
                                      {"GTCCAC/iisodG9/TCTTGC", "/IISODG9/"},
                                      {"GTCCAC[A/G]TCTTGC", "[A/"}}) {
    const std::string error = patterns_in(std::string("name,sequence\np,") + written);
    CHECK_MESSAGE(error.find(std::string("no sequence: ") + name) != std::string::npos, error);
  }
}

TEST_CASE("comments do not choose the separator, and a quoted cell may hold a line break") {
  CHECK(patterns_in("# one, two\n# a, b\n# c, d\nr\t1\t9\tx_LEFT\t1\t+\tACGTGACC\tpw=1;gc=2\n") ==
        "x_LEFT=ACGTGACC");
  CHECK(patterns_in("name,sequence,note\na,ACGTGACC,\"one, two\n\nthree, "
                    "\"\"four\"\"\n\"\nb,\"GGAT\nTACA\",5\" tube\n") == "a=ACGTGACC b=GGATTACA");
  CHECK(patterns_in("name,sequence,note\na,ACGTGACC,\"open\nb,GGATTACA,\"shut\"\n") ==
        "a=ACGTGACC b=GGATTACA");
}

TEST_CASE("peptides") {
  CHECK(patterns_in("id,peptide\ne1,SIINFEKL\ne2,GILGFVFTL\n") == "e1=SIINFEKL e2=GILGFVFTL");
}

TEST_CASE("a table that cannot be read says why") {
  CHECK(patterns_in("id,first,second\np1,SIINFEKL,GILGFVFTL\np2,SIINFEKL,GILGFVFTL\n")
            .starts_with("table: it is unclear whether"));
  for (const char* space : {" ", "\t"}) {
    CHECK(patterns_in(std::string("genomes/ref\nNNNNNNNNNNNNGG\nAGCTGGTCTCGNNN") + space +
                      "0\nACCATGGACCANNN" + space + "0\n")
              .find("Cas-OFFinder") != std::string::npos);
  }
  CHECK(patterns_in("name,sequence\nF1,ACGTGACCTT\nR1,GGATT$ACAGG\nR2,ACGTTTGA\n")
            .starts_with("table, line 3: 'GGATT$ACAGG' in column 2 (sequence) is no sequence"));
  CHECK(
      patterns_in("name,sequence\nF1,ACGTGACCTT\nR1,\n").starts_with("table, line 3: no sequence"));
  CHECK(patterns_in("ref_1\t30\t54\tF_1\t1\t+\n").starts_with("table has no column of sequences"));
  CHECK(patterns_in("") == "table has no patterns");
}

}  // namespace
}  // namespace klcf::test
