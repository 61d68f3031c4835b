#include <doctest/doctest.h>

#include "klcf/identity.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

using Priorities = std::vector<std::optional<double>>;

Priorities priorities_in(std::string_view text, std::string& warnings) {
  Folder folder;
  return read_priorities(folder.write("scores", text), {"bin.1", "E coli", "7"},
                         {.warning = [&](std::string_view message) { warnings += message; }});
}

TEST_CASE("the header of CheckM's table has numbers among its titles") {
  std::string warnings;
  CHECK(priorities_in("Bin Id\tMarker lineage\t# genomes\t0\t1\t5+\tCompleteness\tContamination\n"
                      "bin.1\tf__A (UID1)\t78\t8\t831\t0\t99.10\t0.10\n"
                      "7\tk__B (UID2)\t5449\t52\t52\t0\t50.00\t0.00\n",
                      warnings) == Priorities{99.1, std::nullopt, 50});
}

TEST_CASE("priorities are read as people save them") {
  for (const std::string_view text :
       {"bin.1\t98.5\nE coli\t-2\n7\t1e3\n",
        "genome,score\r\nbin.1.fa,98.5\r\n\"E coli.fna.gz\",-2\r\n7.fa,1000\r\n,\r\n",
        "\xEF\xBB\xBFsep=;\nBins\n\nName;Rank\nb/bin.1.fa;98,5\nC:\\b\\E coli.fa; -2 \n7;1000",
        ",name,length,Score\n0,bin.1,5,98.5%\n1,E coli,5,-2\n2,7,5,+1000\n",
        "# name, score\n  bin.1   98.5\n  E coli  -2\n  7       1000\n"}) {
    INFO(std::string(text));
    std::string warnings;
    CHECK(priorities_in(text, warnings) == Priorities{98.5, -2, 1000});
    CHECK(warnings.empty());
  }
}

TEST_CASE("CheckM's tables give the completeness, and say so") {
  for (const std::string_view text :
       {"Bin Id\tMarker lineage\t# genomes\tCompleteness\tContamination\n"
        "bin.1\tk__Bacteria (UID203)\t5449\t98.5\t1\nE coli\troot (UID1)\t5656\t20\t3\n",
        "-------------------------------------------------------\n"
        "  Bin Id     Marker lineage   # genomes   Completeness  \n"
        "-------------------------------------------------------\n"
        "  bin.1    k__Bacteria (UID203)   5449       98.50  \n"
        "  E coli       root (UID1)        5656       20.00  \n"}) {
    std::string warnings;
    CHECK(priorities_in(text, warnings) == Priorities{98.5, 20, {}});
    CHECK(warnings.find("column 4 (Completeness)") != std::string::npos);
    CHECK(warnings.ends_with("without a score: 7"));
  }
}

TEST_CASE("the headings of a table of qualities outrank its cells") {
  const auto completeness_in = [](std::string_view text, const std::vector<std::string>& names) {
    std::vector<double> found;
    for (const auto& quality : read_qualities(Folder().write("q", text), names)) {
      found.push_back(quality.value_or(Quality{}).completeness);
    }
    return found;
  };
  CHECK(
      completeness_in(
          "Name\tCompleteness\tContamination\tTable\n0\t99\t1\t11\n11\t61\t4\t11\n25\t40\t1\t11\n",
          {"0", "11"}) == std::vector{99., 61.});
  CHECK(completeness_in(
            "genome,completeness,contamination,taxon\na,61,4,d__B;p__C\nb,99,1,d__B;p__C\n",
            {"a", "b"}) == std::vector{61., 99.});
  CHECK(
      completeness_in(
          "Name,Completeness_General,Contamination,Completeness_Specific,Completeness_Model_Used\n"
          "a,95,1,70,Neural Network (Specific Model)\nb,85,1,98,Gradient Boost (General Model)\n",
          {"a", "b"}) == std::vector{70., 85.});
  CHECK(error_of([&] {
          completeness_in("name,checkm_completeness,checkm2_completeness,contamination\na,1,2,3\n",
                          {"a"});
        }).find("--columns completeness=") != std::string::npos);
}

TEST_CASE("a stray name gets a warning, and an unclear score an error") {
  std::string warnings;
  CHECK(priorities_in("bin.9 4\nbin.1 3\n7 NA\n", warnings) == Priorities{3, {}, {}});
  CHECK(warnings.find("no genome is named bin.9") != std::string::npos);
  const auto error_in = [&](std::string_view text) {
    return error_of([&] { priorities_in(text, warnings); });
  };
  CHECK(error_in("7\t1\nbin.1\thigh\n").find("line 2: the score 'high' is not a number") !=
        std::string::npos);
  CHECK(error_in("7\t1,234\n").find("thousands or decimals") != std::string::npos);
  CHECK(error_in("7\t1\n7.fa\t2\n").find("another score") != std::string::npos);
  CHECK(error_in("bin.1\n7\n").find("has no scores") != std::string::npos);
}

}  // namespace
}  // namespace klcf::test
