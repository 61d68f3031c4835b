#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "klcf/genome.hpp"

namespace klcf {

/// The connected components of a graph, as its edges come.
class Components {
 public:
  explicit Components(Position nodes) : parents_(nodes) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  /// The lowest node of a node's component.
  Position root(Position node) {
    while (parents_[node] != node) node = parents_[node] = parents_[parents_[node]];
    return node;
  }

  void join(Position a, Position b) {
    a = root(a);
    b = root(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<Position> parents_;
};

}  // namespace klcf
