
#include <doctest/doctest.h>

#include "core/base/strings/names.hpp"
#include "core/output/text/text_formats.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

TEST_CASE("a name never breaks a format or becomes a formula") {
  CHECK(tsv_name("a\tb\nc d") == "a_b_c d");
  for (const std::string name : {"=1+1", "+x", "-x", "@x", "\"x", " =x", ""}) {
    CHECK(tsv_name(name) == '_' + name);
  }
  CHECK(phylip_name("E. coli\u00A0K-12\u2028") == "E._coli_K-12_");
  CHECK(newick_name("NC_001.1|x") == "NC_001.1|x");
  CHECK(newick_name("it's (a):b") == "'it''s (a):b'");
  CHECK(xml_text("<a&\"b\">\x01\xFF") == "&lt;a&amp;&quot;b&quot;&gt;_ÿ");
}

TEST_CASE("PHYLIP is square, with full names and nan where a value is undefined") {
  DistanceMatrix matrix({"a", "a_very_long_name", "c"});
  matrix.set(0, 1, 1.0 / 3);
  matrix.set(2, 1, 1.25e-7);
  const Pages pages = square_pages(matrix, {.is_phylip = true});
  std::string text = pages.head;
  for (std::size_t page = 0; page < pages.count; ++page) pages.append(page, text);
  CHECK(text ==
        "3\na          0 0.333333333 nan\na_very_long_name 0.333333333 0 1.25e-07\nc          nan "
        "1.25e-07 0\n");
  CHECK(error_of([&] { newick_tree(matrix); }).ends_with("undefined for a and c"));
}

}  // namespace
}  // namespace klcf::test
