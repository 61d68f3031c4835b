#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "core/base/system/large_vector.hpp"
#include "klcf/genome.hpp"

namespace klcf {

/// The ordered leaf lists of the paper's section 5, as treaps in one pool. Merging lists of a and b
/// leaves, a <= b, or seeking the a in the b, takes expected O(a log(b/a)) time, like the paper's
/// AVL trees. A treap's expected depth is logarithmic whatever the input, and so is the recursion.
class LeafLists {
 public:
  /// A list, named by its root.
  using List = std::uint32_t;
  static constexpr List empty = 0;

  struct Leaf {
    Position rank;  ///< What orders a list. No two leaves share it.
    Position position;
  };

  LeafLists();

  List singleton(Leaf leaf);
  /// MERGE. Uses up both lists.
  List merge(List a, List b);

  [[nodiscard]] std::size_t size(List list) const { return nodes_[list].size; }

  /// Visits the leaves by increasing rank.
  template <class Visit>
  void for_each(List list, const Visit& visit) const {
    for (; list != empty; list = nodes_[list].right) {
      for_each(nodes_[list].left, visit);
      visit(nodes_[list].leaf);
    }
  }

  /// The least position among the leaves that are `near` a rank: an unbroken run around it.
  template <class Near>
  [[nodiscard]] Position earliest_around(List list, Position rank, const Near& near) const {
    Position earliest = std::numeric_limits<Position>::max();
    while (list != empty && !near(nodes_[list].leaf)) {
      list = nodes_[list].leaf.rank < rank ? nodes_[list].right : nodes_[list].left;
    }
    if (list == empty) return earliest;
    earliest = nodes_[list].leaf.position;
    for (const auto& [outer, inner] :
         {std::pair(&Node::left, &Node::right), std::pair(&Node::right, &Node::left)}) {
      for (List at = nodes_[list].*outer; at != empty;) {
        const Node& node = nodes_[at];
        const bool inside = near(node.leaf);
        if (inside) {
          earliest = std::min({earliest, node.leaf.position, nodes_[node.*inner].earliest});
        }
        at = inside ? node.*outer : node.*inner;
      }
    }
    return earliest;
  }

  /// Finds the neighbours of increasing ranks in a list, each search going on from the last.
  class Finger {
   public:
    explicit Finger(const LeafLists& lists) : lists_(lists) {}

    void start(List list);
    /// The leaves just below and just above the rank, or null.
    std::pair<const Leaf*, const Leaf*> seek(Position rank);

   private:
    const LeafLists& lists_;
    List unvisited_ = empty;
    List below_ = empty;
    std::vector<List> above_;  // The ancestors where the search turned left, nearest last.
  };

 private:
  struct Node {
    Leaf leaf;
    List left;
    List right;
    Position size;      // Of the subtree.
    Position earliest;  // The least position in the subtree.
  };

  List refresh(List list);
  std::pair<List, List> split(List list, Position rank);

  LargeVector<Node> nodes_;
};

}  // namespace klcf
