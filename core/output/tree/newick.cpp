#include "core/base/strings/names.hpp"
#include "core/base/strings/numbers.hpp"
#include "core/output/tree/tree.hpp"

namespace klcf {

std::string newick(const Tree& tree, std::span<const std::string> names) {
  std::string text;
  const auto enter = [&](std::size_t node) {
    if (!text.empty() && text.back() != '(') text += ',';
    text += node < names.size() ? newick_name(names[node]) : "(";
  };
  const auto leave = [&](std::size_t node) {
    if (node >= names.size()) text += ')';
    if (const std::optional support = tree.nodes[node].support) text += std::to_string(*support);
    if (node != tree.root()) append_real(text += ':', tree.nodes[node].length);
  };
  tree.walk(enter, leave);
  return text + ";\n";
}

}  // namespace klcf
