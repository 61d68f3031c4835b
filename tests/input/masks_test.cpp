#include <doctest/doctest.h>

#include "klcf/mask.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

using Regions = std::vector<MaskedRegion>;

Regions mask_in(std::string_view text, std::string& warnings) {
  Folder folder;
  return read_mask(folder.write("mask", text),
                   {.warning = [&](std::string_view message) { warnings += message; }});
}

TEST_CASE("a mask is the same in BED, GFF, GTF and VCF") {
  for (const std::string_view text :
       {"chr\t1000\t2000\nchr\t2500\t2502\n", "chr\t1e+03\t2e+03\nchr\t2500.0\t2502\n",
        "chr\t1,000\t2,000\nchr\t2,500\t2,502\n",
        "chrom,start,end\r\nchr,1000,2000\r\nchr,2500,2502\r\n",
        "browser position chr:1-9\nbrowser hide all\ntrack name=a "
        "description=\"b\"\nchr\t1000\t2000\tA\t0\nchr\t2500\t2502\tG\t0\n",
        "##gff-version "
        "3\nchr\tx\tregion\t1001\t2000\t.\t.\t.\tID=a;Note=b,c\nchr\tx\tCDS\t2501\t2502\t.\t+"
        "\t0\tID=d\n##FASTA\n>chr\nACGT\nACGT\nACGT\n",
        "chr\tx\tgene\t1001\t2000\t.\t+\t.\tgene_id \"a\"; x "
        "\"b\";\nchr\tx\texon\t2501\t2502\t.\t-\t.\tgene_id \"a\";\n",
        "##fileformat=VCFv4.3\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\nchr\t1001\t7\tA\t<"
        "DEL>\t.\t.\tSVEND=3;END=2000\nchr\t2501\t.\tAC\tA\t.\tPASS\t.\n"}) {
    INFO(std::string(text));
    std::string warnings;
    CHECK(mask_in(text, warnings) == Regions{{"chr", 1000, 2000}, {"chr", 2500, 2502}});
    CHECK(warnings == "");
  }
}

TEST_CASE("what a mask leaves out is said") {
  std::string warnings;
  CHECK(mask_in("c\t5\t.\tA\t.\t.\tmask\t.\nc\t9\t.\tA\tT\t.\tcaution\t.\n", warnings) ==
        Regions{{"c", 4, 5}});
  CHECK(mask_in("c\t10\t10\n", warnings) == Regions{{"c", 10, 10}});
  CHECK(mask_in("c\tNA\tNA\nc\t1\t2\n", warnings) == Regions{{"c", 1, 2}});
  for (const char* words : {"the 1 with caution", "line 1 masks nothing", "took 'c na na'"}) {
    CHECK(warnings.find(words) != std::string::npos);
  }
}

TEST_CASE("a row that is no region is an error, even the first") {
  for (const std::string_view text :
       {"c\t1.5\t9\nc\t1\t2\n", "c\t1.000\t2.000\n", "c\t1.23E+06\t1.24E+06\n", "c\t-1\t9\n",
        "c\t9\t1\n", "c\t100\n", "c\tx\tCDS\t0\t9\n", "c:1-9\nc\t1\t2\n"}) {
    INFO(std::string(text));
    std::string warnings;
    CHECK(error_of([&] { mask_in(text, warnings); }).find("line 1") != std::string::npos);
  }
}

}  // namespace
}  // namespace klcf::test
