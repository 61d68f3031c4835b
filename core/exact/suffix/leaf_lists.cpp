#include "core/exact/suffix/leaf_lists.hpp"

#include <algorithm>
#include <utility>

#include "core/base/system/hash.hpp"

namespace klcf {

LeafLists::LeafLists() {
  nodes_.push_back({{}, empty, empty, 0, std::numeric_limits<Position>::max()});
}

LeafLists::List LeafLists::singleton(Leaf leaf) {
  nodes_.push_back({leaf, empty, empty, 1, leaf.position});
  return static_cast<List>(nodes_.size() - 1);
}

LeafLists::List LeafLists::refresh(List list) {
  Node& node = nodes_[list];
  const Node& left = nodes_[node.left];
  const Node& right = nodes_[node.right];
  node.size = left.size + 1 + right.size;
  node.earliest = std::min({left.earliest, node.leaf.position, right.earliest});
  return list;
}

std::pair<LeafLists::List, LeafLists::List> LeafLists::split(List list, Position rank) {
  if (list == empty) return {empty, empty};
  Node& node = nodes_[list];
  if (node.leaf.rank < rank) {
    const auto [low, high] = split(node.right, rank);
    node.right = low;
    return {refresh(list), high};
  }
  const auto [low, high] = split(node.left, rank);
  node.left = high;
  return {low, refresh(list)};
}

LeafLists::List LeafLists::merge(List a, List b) {
  if (a == empty || b == empty) return a == empty ? b : a;
  if (scramble(a) < scramble(b)) std::swap(a, b);  // A node's priority is a hash of its number.
  Node& root = nodes_[a];
  const auto [low, high] = split(b, root.leaf.rank);
  root.left = merge(root.left, low);
  root.right = merge(root.right, high);
  return refresh(a);
}

void LeafLists::Finger::start(List list) {
  unvisited_ = list;
  below_ = empty;
  above_.clear();
}

std::pair<const LeafLists::Leaf*, const LeafLists::Leaf*> LeafLists::Finger::seek(Position rank) {
  const auto& nodes = lists_.nodes_;
  for (; !above_.empty() && nodes[above_.back()].leaf.rank < rank; above_.pop_back()) {
    below_ = above_.back();
    unvisited_ = nodes[below_].right;
  }
  while (unvisited_ != empty) {
    const Node& node = nodes[unvisited_];
    if (node.leaf.rank < rank) {
      below_ = std::exchange(unvisited_, node.right);
    } else {
      above_.push_back(std::exchange(unvisited_, node.left));
    }
  }
  return {below_ == empty ? nullptr : &nodes[below_].leaf,
          above_.empty() ? nullptr : &nodes[above_.back()].leaf};
}

}  // namespace klcf
