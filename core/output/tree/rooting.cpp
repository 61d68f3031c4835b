#include <algorithm>
#include <tuple>
#include <utility>

#include "core/base/system/hash.hpp"
#include "core/output/tree/tree.hpp"

namespace klcf {
namespace {

struct Branch {
  std::size_t to;
  double length;
  std::optional<unsigned> support;
};
using Branches = std::vector<std::vector<Branch>>;

void connect(Branches& branches, std::size_t from, Branch branch) {
  branches[from].push_back(branch);
  branches[std::exchange(branch.to, from)].push_back({from, branch.length, branch.support});
}

/// With room for a new root.
Branches branches_of(const Tree& tree) {
  Branches branches(tree.nodes.size() + 1);
  for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
    for (const std::size_t child : tree.nodes[node].children) {
      connect(branches, node, {child, tree.nodes[child].length, tree.nodes[child].support});
    }
  }
  return branches;
}

/// The tree as seen from one node.
struct View {
  std::vector<std::size_t> order;  // Each node after its parent.
  std::vector<Branch> upward;
  std::vector<double> depths;
};

View view_from(std::size_t root, const Branches& branches) {
  View view{
      {root}, std::vector(branches.size(), Branch{root, 0, {}}), std::vector(branches.size(), 0.0)};
  for (std::size_t i = 0; i < view.order.size(); ++i) {
    const std::size_t node = view.order[i];
    for (const auto& [next, length, support] : branches[node]) {
      if (next == view.upward[node].to) continue;
      view.order.push_back(next);
      view.upward[next] = {node, length, support};
      view.depths[next] = view.depths[node] + length;
    }
  }
  return view;
}

/// The new root lies on a branch from `first`, this far along it. Both its parts keep the support.
Tree rooted_on(Branches branches, std::size_t leaves, std::size_t first, Branch branch,
               double offset) {
  const std::size_t root = branches.size() - 1;
  std::erase_if(branches[first], [&](const Branch& each) { return each.to == branch.to; });
  std::erase_if(branches[branch.to], [&](const Branch& each) { return each.to == first; });
  connect(branches, root, {first, offset, branch.support});
  connect(branches, root, {branch.to, std::max(branch.length - offset, 0.0), branch.support});

  const View view = view_from(root, branches);
  Tree rooted{std::vector<Tree::Node>(branches.size()), true};
  std::vector<std::size_t> numbers(branches.size());
  std::size_t next_inner = root;
  for (const std::size_t node : view.order) {
    numbers[node] = node < leaves ? node : next_inner--;
    if (node == root) continue;
    const auto& [parent, length, support] = view.upward[node];
    rooted.nodes[numbers[parent]].children.push_back(numbers[node]);
    rooted.nodes[numbers[node]] = {{}, length, support};
  }
  return rooted;
}

}  // namespace

std::vector<std::uint64_t> splits_of(const Tree& tree, std::size_t leaves) {
  std::vector<std::uint64_t> splits(tree.nodes.size());
  for (std::size_t node = 0; node < splits.size(); ++node) {
    if (node < leaves) splits[node] = scramble(node + 1);
    for (const std::size_t child : tree.nodes[node].children) splits[node] ^= splits[child];
  }
  const std::uint64_t all = splits.back();
  for (std::uint64_t& split : splits) split = std::min(split, split ^ all);
  return splits;
}

Tree rooted_at_midpoint(const Tree& tree, std::size_t leaves) {
  if (leaves < 3 || tree.is_rooted) return tree;
  Branches branches = branches_of(tree);
  // The leaf that is farthest from any node is an end of a longest path.
  const auto farthest = [&](const View& view) -> std::size_t {
    return std::ranges::max_element(view.depths.begin(), view.depths.begin() + leaves) -
           view.depths.begin();
  };
  const View path = view_from(farthest(view_from(tree.root(), branches)), branches);
  std::size_t below = farthest(path);
  const double half = path.depths[below] / 2;
  if (half <= 0) return tree;
  while (path.depths[path.upward[below].to] > half) below = path.upward[below].to;
  const auto [above, length, support] = path.upward[below];
  return rooted_on(std::move(branches), leaves, above, {below, length, support},
                   half - path.depths[above]);
}

OutgroupRooting rooted_at_outgroup(const Tree& tree, const std::vector<bool>& is_outgroup) {
  const std::size_t leaves = is_outgroup.size();
  if (leaves < 3) return {tree, {}};
  // Below each node, the leaves of the outgroup less the others.
  std::vector<std::ptrdiff_t> leads(tree.nodes.size());
  for (std::size_t node = 0; node < leads.size(); ++node) {
    if (node < leaves) leads[node] = is_outgroup[node] ? 1 : -1;
    for (const std::size_t child : tree.nodes[node].children) leads[node] += leads[child];
  }
  std::tuple<std::ptrdiff_t, double> best{-std::ssize(leads), 0};
  std::size_t outside = 0;
  Branch branch{};
  for (std::size_t node = 0; node < leads.size(); ++node) {
    for (const std::size_t child : tree.nodes[node].children) {
      const auto& [children, length, support] = tree.nodes[child];
      const bool is_below = 2 * leads[child] >= leads.back();
      const std::tuple merit(is_below ? leads[child] : leads.back() - leads[child], length);
      if (merit <= best) continue;
      best = merit;
      outside = is_below ? child : node;
      branch = {is_below ? node : child, length, support};
    }
  }
  OutgroupRooting rooting{rooted_on(branches_of(tree), leaves, outside, branch, branch.length / 2),
                          {}};
  const std::size_t ingroup = rooting.tree.nodes.back().children.back();
  bool is_outside = true;
  rooting.tree.walk(
      [&](std::size_t node) {
        is_outside = is_outside && node != ingroup;
        if (node < leaves && is_outgroup[node] != is_outside) rooting.misplaced.push_back(node);
      },
      [](std::size_t) {});
  return rooting;
}

}  // namespace klcf
