#include "core/output/tree/tree.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

#include <doctest/doctest.h>

#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

/// The length of the path between every two leaves.
DistanceMatrix path_lengths(const Tree& tree, std::size_t leaves) {
  DistanceMatrix matrix{std::vector<std::string>(leaves)};
  std::vector<std::vector<std::pair<std::size_t, double>>> below(tree.nodes.size());
  for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
    if (node < leaves) below[node].emplace_back(node, 0);
    for (const std::size_t child : tree.nodes[node].children) {
      for (auto& [leaf, depth] : below[child]) {
        depth += tree.nodes[child].length;
        for (const auto& [other, other_depth] : below[node]) {
          matrix.set(leaf, other, depth + other_depth);
        }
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
      for (std::size_t j = 0; j < i; ++j) {
        worst = std::max(worst, std::abs(found.at(i, j) - given.at(i, j)));
      }
    }
    CHECK(worst < 1e-9);
  }
}

/// The method as its authors give it, with a look at every pair. It returns the splits.
std::set<std::set<std::size_t>> plain_joining(std::vector<std::vector<double>> d) {
  std::vector<std::set<std::size_t>> clusters;
  for (std::size_t i = 0; i < d.size(); ++i) clusters.push_back({i});
  std::set<std::set<std::size_t>> joined;
  while (d.size() > 4) {
    std::vector<double> remote;
    remote.reserve(d.size());
    for (const auto& row : d) {
      remote.push_back(std::accumulate(row.begin(), row.end(), 0.0) /
                       static_cast<double>(d.size() - 2));
    }
    std::tuple<double, std::size_t, std::size_t> best{HUGE_VAL, 0, 0};
    for (std::size_t i = 0; i < d.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        best = std::min(best, {d[i][j] - remote[i] - remote[j], j, i});
      }
    }
    const auto [least, low, high] = best;
    const double between = d[low][high];
    for (std::size_t other = 0; other < d.size(); ++other) {
      if (other != low) {
        d[low][other] = d[other][low] = (d[low][other] + d[high][other] - between) / 2;
      }
    }
    clusters[low].merge(clusters[high]);
    joined.insert(clusters[low]);
    const auto gone = static_cast<std::ptrdiff_t>(high);
    clusters.erase(clusters.begin() + gone);
    d.erase(d.begin() + gone);
    for (auto& row : d) row.erase(row.begin() + gone);
  }
  return joined;
}

TEST_CASE("the bounded search joins what a look at every pair does") {
  Simulator random(2);
  for (std::size_t leaves = 5; leaves < 200; leaves += 13) {
    std::vector d(leaves, std::vector(leaves, 0.0));
    for (std::size_t i = 0; i < leaves; ++i) {
      // Long and short branches, and noise that is far from any tree's.
      for (std::size_t j = 0; j < i; ++j) {
        d[i][j] = d[j][i] = static_cast<double>(i % 7 + j % 7) +
                            static_cast<double>(random.below(1U << 30U)) * 1e-9;
      }
    }
    const Tree tree =
        neighbour_joining(leaves, [&](std::size_t i, std::size_t j) { return d[i][j]; });
    std::vector<std::set<std::size_t>> below(tree.nodes.size());
    for (std::size_t node = 0; node < below.size(); ++node) {
      if (node < leaves) below[node] = {node};
      for (const std::size_t child : tree.nodes[node].children) {
        below[node].insert(below[child].begin(), below[child].end());
      }
    }
    CHECK(std::set(below.begin() + static_cast<std::ptrdiff_t>(leaves), below.end() - 2) ==
          plain_joining(d));
  }
}

TEST_CASE(
    "an outgroup gets the branch that best sets it apart, and supports stay with their splits") {
  const std::vector<std::string> names{"a", "b", "c", "d", "e"};
  const Tree tree{
      {{{}, 1}, {{}, 1}, {{}, 2}, {{}, 1}, {{}, 4}, {{0, 1}, 2, 90}, {{5, 2}, 6, 70}, {{6, 3, 4}}}};
  CHECK(newick(rooted_at_outgroup(tree, {true, false, false, false, false}).tree, names) ==
        "(a:0.5,(b:1,(c:2,(d:1,e:4)70:6)90:2):0.5);\n");
  const OutgroupRooting clade = rooted_at_outgroup(tree, {false, false, false, true, true});
  CHECK(newick(clade.tree, names) == "((d:1,e:4)70:3,((a:1,b:1)90:2,c:2)70:3);\n");
  CHECK(clade.misplaced.empty());
  CHECK(rooted_at_outgroup(tree, {true, false, false, true, true}).misplaced ==
        std::vector<std::size_t>{0});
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

}  // namespace
}  // namespace klcf::test
