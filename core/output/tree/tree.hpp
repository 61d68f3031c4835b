#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "klcf/distances.hpp"

namespace klcf {

/// Nodes 0 to n - 1 are the leaves, in the matrix's order. Every node comes after its children, so
/// the last is the root, and no walk needs recursion.
struct Tree {
  struct Node {
    std::vector<std::size_t> children{};
    double length = 0;                  ///< Of the branch above.
    std::optional<unsigned> support{};  ///< Of that branch's split, in percent.
  };
  std::vector<Node> nodes;
  bool is_rooted = false;

  [[nodiscard]] std::size_t root() const { return nodes.size() - 1; }

  /// Depth first: enter(node) before a node's children, and leave(node) after them.
  template <class Enter, class Leave>
  void walk(Enter enter, Leave leave) const {
    std::vector<std::pair<std::size_t, std::size_t>> path{{root(), 0}};  // With the next child.
    enter(root());
    while (!path.empty()) {
      auto& [node, next] = path.back();
      if (next == nodes[node].children.size()) {
        leave(node);
        path.pop_back();
      } else {
        const std::size_t child = nodes[node].children[next++];
        enter(child);
        path.emplace_back(child, 0);
      }
    }
  }
};

/// Saitou and Nei's method. The tree is unrooted, so its root has three children where there are as
/// many leaves. Throws Error, naming the pairs, if any distance is undefined.
Tree neighbour_joining(const DistanceMatrix& matrix);
/// The same of distance(i, j), for j below i.
Tree neighbour_joining(std::size_t leaves,
                       const std::function<double(std::size_t, std::size_t)>& distance);

/// The dendrogram, in which every single-linkage cluster is a clade. No distance may be undefined.
Tree single_linkage(const DistanceMatrix& matrix);

/// For each node, a hash of the two sets of leaves that the branch above it parts.
std::vector<std::uint64_t> splits_of(const Tree& tree, std::size_t leaves);

/// The same tree, with a new root halfway along its longest path. That is how a picture shows it.
Tree rooted_at_midpoint(const Tree& tree, std::size_t leaves);

struct OutgroupRooting {
  Tree tree;
  std::vector<std::size_t> misplaced;  ///< The leaves on the wrong side of the root.
};
/// In the middle of the branch that best sets some leaves apart, or of the longest of such.
OutgroupRooting rooted_at_outgroup(const Tree& tree, const std::vector<bool>& is_outgroup);

std::string newick(const Tree& tree, std::span<const std::string> names);

}  // namespace klcf
