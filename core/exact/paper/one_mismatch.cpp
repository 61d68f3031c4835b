// A match is u * v: a left part, one column that may differ, and a right part. A leaf stands for a
// choice of that column. The tree of the reversed text groups leaves by u, and the tree of the text
// orders them by v. Either part may be empty and the column may agree, so this covers a mismatch in
// the first or last column, an exact match, and a single letter.
#include "core/exact/paper/one_mismatch.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "core/exact/search/longest.hpp"
#include "core/exact/suffix/lce_index.hpp"
#include "core/exact/suffix/leaf_lists.hpp"

namespace klcf {
namespace {

constexpr Position unlimited = std::numeric_limits<Position>::max();

/// For each leaf of a tree, the most symbols that it shares with any leaf of the other side.
template <class SideOf>
LargeVector<Position> reach_across(const SuffixArray& tree, const SideOf& side_of) {
  LargeVector<Position> reach(tree.order.size(), 0);
  std::array<Position, 2> shared{};  // With the nearest leaf of each side that has gone by.
  const auto visit = [&](std::size_t r, Position lcp) {
    const std::size_t side = side_of(tree.order[r]);
    shared = {std::min(shared[0], lcp), std::min(shared[1], lcp)};
    reach[r] = std::max(reach[r], shared[1 - side]);
    shared[side] = unlimited;
  };
  for (std::size_t r = 0; r < reach.size(); ++r) visit(r, tree.lcp[r]);
  for (std::size_t r = reach.size(); r-- > 0;) visit(r, r + 1 < reach.size() ? tree.lcp[r + 1] : 0);
  return reach;
}

class Solver {
 public:
  Solver(const JoinedText& text, Position floor)
      : text_(text), right_parts_(sort_right_parts()), length_(std::max<Position>(floor, 1)) {}

  Match solve() {
    // An exact match is a match, so nothing shorter than the longest one can win.
    length_ = std::max(length_, std::ranges::max(right_reach_));
    traverse();
    return start_ == unlimited ? Match{} : earliest_partner();
  }

 private:
  /// A node of the tree of reverses, with A¹ and A² of the children seen so far.
  struct Node {
    Position depth;
    std::array<LeafLists::List, 2> lists;
  };

  SuffixArray sort_right_parts() {
    SuffixArray tree = sort_suffixes(text_.symbols());
    const auto reach = reach_across(tree, [&](Position p) { return text_.side(p); });
    right_reach_.resize(reach.size());
    for (std::size_t r = 0; r < reach.size(); ++r) right_reach_[tree.order[r]] = reach[r];
    return tree;
  }

  /// Visits the tree of reverses bottom-up, on a stack of its own. Joining a node's children one at
  /// a time makes the tree binary.
  void traverse() {
    const Position size = text_.size();
    const SuffixArray tree =
        sort_suffixes(Symbols(text_.symbols().rbegin(), text_.symbols().rend()));
    const auto left_reach =
        reach_across(tree, [&](Position p) { return text_.side(size - 1 - p); });
    std::vector<Node> path;
    for (Position r = 0; r < size; ++r) {
      Node child = leaf(size - tree.order[r], left_reach[r]);
      const Position depth = r + 1 < size ? tree.lcp[r + 1] : 0;
      for (; !path.empty() && path.back().depth >= depth; path.pop_back()) {
        child = join(path.back(), child);
      }
      path.push_back({depth, child.lists});
    }
  }

  /// Leaves out a column that falls short even with its best left part and its best right part.
  Node leaf(Position column, Position left_reach) {
    Node node{};
    if (column < text_.size() && text_.is_letter(column) &&
        left_reach + 1 + right_reach_[column + 1] >= length_) {
      node.lists[text_.side(column)] = lists_.singleton({right_parts_.rank(column + 1), column});
    }
    return node;
  }

  /// Steps (a) to (d) of the paper.
  Node join(const Node& node, const Node& child) {
    find_longest(node.lists[0], child.lists[1], node.depth);
    find_longest(child.lists[0], node.lists[1], node.depth);
    return {
        node.depth,
        {lists_.merge(node.lists[0], child.lists[0]), lists_.merge(node.lists[1], child.lists[1])}};
  }

  /// FIND-LONGEST: the best partner of a leaf is one of its two neighbours in the other list.
  void find_longest(LeafLists::List first, LeafLists::List second, Position depth) {
    if (first == LeafLists::empty || second == LeafLists::empty) return;
    const bool first_is_shorter = lists_.size(first) <= lists_.size(second);
    finger_.start(first_is_shorter ? second : first);
    lists_.for_each(first_is_shorter ? first : second, [&](const LeafLists::Leaf& p) {
      if (depth + 1 + right_reach_[p.position + 1] < length_) return;
      const auto shared = [&](const LeafLists::Leaf* q) {
        return q == nullptr ? 0 : right_parts_.extension(p.position + 1, q->position + 1);
      };
      const auto [below, above] = finger_.seek(p.rank);
      const Position right = std::max(shared(below), shared(above));
      if (depth + 1 + right < length_) return;
      // The paper wants only the length. The tie rule wants the earliest of p's equal partners.
      const auto ties = [&](const LeafLists::Leaf& q) { return shared(&q) == right; };
      const Position column =
          first_is_shorter ? p.position : lists_.earliest_around(first, p.rank, ties);
      start_ = depth + 1 + right > length_ ? column - depth : std::min(start_, column - depth);
      length_ = depth + 1 + right;
    });
  }

  /// With the start in the first block known, two jumps test each start in the second.
  [[nodiscard]] Match earliest_partner() const {
    Match best;
    for (Position p = text_.second().start; p + length_ < text_.size(); ++p) {
      const Position left = right_parts_.extension(start_, p);
      if (left >= length_ ||
          (text_.is_letter(p + left) &&
           left + 1 + right_parts_.extension(start_ + left + 1, p + left + 1) >= length_)) {
        best = better(best, {length_, 0, text_.locate(start_, length_), text_.locate(p, length_)});
      }
    }
    return best;
  }

  const JoinedText& text_;
  LargeVector<Position> right_reach_;
  LceIndex right_parts_;
  LeafLists lists_;
  LeafLists::Finger finger_{lists_};
  Position length_;  // γ in the paper.
  Position start_ = unlimited;
};

}  // namespace

Match longest_with_one_mismatch(const Substring& first, const Substring& second, Position floor) {
  const JoinedText text(first, second);
  return Solver(text, floor).solve();
}

}  // namespace klcf
