#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "core/base/system/components.hpp"
#include "core/output/tree/tree.hpp"

namespace klcf {

Tree single_linkage(const DistanceMatrix& matrix) {
  // Prim's spanning tree: each leaf's distance, itself and its partner.
  std::vector<std::tuple<double, Position, Position>> links;
  const auto leaves = static_cast<Position>(matrix.size());
  for (Position leaf = 1; leaf < leaves; ++leaf) links.emplace_back(HUGE_VAL, leaf, 0);
  Position joined = 0;
  for (auto next = links.begin(); next != links.end(); joined = std::get<1>(*next++)) {
    for (auto link = next; link != links.end(); ++link) {
      *link = std::min(*link, {matrix.at(std::get<1>(*link), joined), std::get<1>(*link), joined});
    }
    std::iter_swap(next, std::min_element(next, links.end()));
  }
  std::ranges::sort(links);

  Tree tree{std::vector<Tree::Node>(leaves), true};
  std::vector<double> heights(leaves);
  std::vector<std::size_t> tops(leaves);  // By component.
  std::iota(tops.begin(), tops.end(), 0);
  Components linked(leaves);
  for (const auto& [distance, first, second] : links) {
    tree.nodes.push_back({{tops[linked.root(second)], tops[linked.root(first)]}});
    for (const std::size_t child : tree.nodes.back().children) {
      tree.nodes[child].length = distance - heights[child];
    }
    heights.push_back(distance);
    linked.join(first, second);
    tops[linked.root(first)] = tree.root();
  }
  return tree;
}

}  // namespace klcf
