// What is written: names, tables, trees and the limits that the machine reports.
#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <doctest/doctest.h>

#include "core/io/names.hpp"
#include "core/io/tables.hpp"
#include "core/system/machine.hpp"
#include "core/tree/tree.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

TEST_CASE("a name never breaks a format or becomes a formula") {
  CHECK(tsv_name("a\tb\nc d") == "a_b_c d");
  for (const std::string name : {"=1+1", "+x", "-x", "@x", "\"x", " =x", ""})
    CHECK(tsv_name(name) == '_' + name);
  CHECK(phylip_name("E. coli\u00A0K-12\u2028") == "E._coli_K-12_");
  CHECK(newick_name("NC_001.1|x") == "NC_001.1|x");
  CHECK(newick_name("it's (a):b") == "'it''s (a):b'");
  CHECK(xml_text("<a&\"b\">\x01\xFF") == "&lt;a&amp;&quot;b&quot;&gt;_ÿ");
}

TEST_CASE("PHYLIP is square, with full names and nan where a value is undefined") {
  DistanceMatrix matrix({"a", "a_very_long_name", "c"});
  matrix.set(0, 1, 1.0 / 3);
  matrix.set(2, 1, 1.25e-7);
  std::string text;
  write_phylip(matrix, [&](std::string_view more) { text += more; });
  CHECK(text ==
        "3\na          0 0.333333333 nan\na_very_long_name 0.333333333 0 1.25e-07\nc          nan "
        "1.25e-07 0\n");
  CHECK(error_of([&] { newick_tree(matrix); }).ends_with("undefined for a and c"));
}

/// The length of the path between every two leaves.
DistanceMatrix path_lengths(const Tree& tree, std::size_t leaves) {
  DistanceMatrix matrix{std::vector<std::string>(leaves)};
  std::vector<std::vector<std::pair<std::size_t, double>>> below(tree.nodes.size());
  for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
    if (node < leaves) below[node].emplace_back(node, 0);
    for (const std::size_t child : tree.nodes[node].children) {
      for (auto& [leaf, depth] : below[child]) {
        depth += tree.nodes[child].length;
        for (const auto& [other, other_depth] : below[node])
          matrix.set(leaf, other, depth + other_depth);
      }
      below[node].insert(below[node].end(), below[child].begin(), below[child].end());
    }
  }
  return matrix;
}

TEST_CASE("neighbour joining recovers any tree from its path lengths") {
  Simulator random(1);
  for (const std::size_t leaves : {2, 3, 4, 5, 9, 40, 150}) {
    Tree truth{std::vector<Tree::Node>(leaves)};
    std::set<std::size_t> loose;
    for (std::size_t i = 0; i < leaves; ++i) loose.insert(i);
    while (loose.size() > 1) {
      Tree::Node parent;
      for (int i = 0; i < 2; ++i) {
        parent.children.push_back(
            loose.extract(std::next(loose.begin(), random.below(loose.size()))).value());
        truth.nodes[parent.children.back()].length =
            0.01 * static_cast<double>(1 + random.below(100));
      }
      truth.nodes.push_back(parent);
      loose.insert(truth.root());
    }
    const DistanceMatrix given = path_lengths(truth, leaves);
    const DistanceMatrix found =
        path_lengths(rooted_at_midpoint(neighbour_joining(given), leaves), leaves);
    double worst = 0;
    for (std::size_t i = 0; i < leaves; ++i) {
      for (std::size_t j = 0; j < i; ++j)
        worst = std::max(worst, std::abs(found.at(i, j) - given.at(i, j)));
    }
    CHECK(worst < 1e-9);
  }
}

TEST_CASE("the midpoint root halves the longest path") {
  const Tree star{{{{}, 1}, {{}, 2}, {{}, 8}, {{0, 1, 2}}}};
  CHECK(newick(rooted_at_midpoint(star, 3), std::vector<std::string>{"a", "b", "c"}) ==
        "(c:5,(a:1,b:2):3);\n");
}

TEST_CASE("Newick for the smallest trees, and for ani") {
  CHECK(newick_tree(DistanceMatrix({"a"})) == "(a:0);\n");
  DistanceMatrix two({"a b", "c"}, Metric::ani);
  two.set(0, 1, 50);
  CHECK(newick_tree(two) == "('a b':0.25,c:0.25);\n");
}

TEST_CASE("the tightest limit of a control group and its parents holds") {
  Folder root;
  root.write("proc/self/cgroup", "0::/jobs/one\n");
  root.write("sys/fs/cgroup/jobs/memory.max", "1000000\n");
  root.write("sys/fs/cgroup/jobs/one/memory.max", "max\n");
  root.write("sys/fs/cgroup/jobs/one/cpu.max", "250000 100000\n");
  CHECK(cgroup_limits(root.path()).bytes == 1'000'000);
  CHECK(cgroup_limits(root.path()).cores == 3);
  root.write("proc/self/cgroup", "4:memory:/old\n");
  root.write("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "5000\n");
  CHECK(cgroup_limits(root.path()).bytes == 5000);
}

}  // namespace
}  // namespace klcf::test
