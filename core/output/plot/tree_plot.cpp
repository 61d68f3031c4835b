#include <algorithm>

#include <fmt/format.h>

#include "core/output/plot/plots.hpp"
#include "core/output/plot/tree_layout.hpp"

namespace klcf {

std::vector<std::size_t> leaf_order(const Tree& tree, std::size_t leaves) {
  std::vector<std::size_t> order;
  tree.walk(
      [&](std::size_t node) {
        if (node < leaves) order.push_back(node);
      },
      [](std::size_t) {});
  return order;
}

TreeLayout::TreeLayout(const Tree& tree, std::span<const std::size_t> order, Box box)
    : tree_(tree), box_(box), places_(tree.nodes.size(), {0, 0}) {
  const double row = box.height / static_cast<double>(std::max<std::size_t>(order.size(), 1));
  for (std::size_t i = 0; i < order.size(); ++i) {
    places_[order[i]].y = box.y + (static_cast<double>(i) + 0.5) * row;
  }
  for (std::size_t node = order.size(); node < places_.size() && !order.empty(); ++node) {
    const auto& children = tree.nodes[node].children;
    places_[node].y = (places_[children.front()].y + places_[children.back()].y) / 2;
  }
  for (std::size_t node = places_.size(); node-- > 0;) {
    for (const std::size_t child : tree.nodes[node].children) {
      places_[child].x = places_[node].x + tree.nodes[child].length;
    }
  }
  depth_ = std::ranges::max(places_, {}, &Point::x).x;
  for (Point& place : places_) place.x = box.x + (depth_ > 0 ? box.width / depth_ : 0) * place.x;
}

void TreeLayout::draw(Svg& svg, double font, double line_width) const {
  Outline branches;
  for (std::size_t node = 0; node < places_.size(); ++node) {
    for (const std::size_t child : tree_.nodes[node].children) {
      branches.line(places_[node], {places_[node].x, places_[child].y});
      branches.line_to(places_[child]);
    }
  }
  if (depth_ > 0) {
    const double length = round_step(depth_ / 2);
    const Point start{box_.x, box_.bottom() + font};
    branches.line(start, {start.x + box_.width / depth_ * length, start.y});
    svg.text({start.x, start.y + font}, fmt::format("{:g}", length), {0.9 * font});
  }
  svg.stroke(branches, "#222", line_width);
}

std::string tree_plot(const Tree& tree, std::span<const std::string> names,
                      std::string_view title) {
  constexpr double font = 13;
  constexpr double support_font = 10;
  constexpr double row = 20;
  const Tree shown = rooted_at_midpoint(tree, names.size());
  const std::vector<std::string> labels = distinct_labels(names, 80);
  const auto count = static_cast<double>(names.size());
  const Box box{3 * font, 4.5 * font, std::clamp(4 * count, 560.0, 1400.0), row * count};
  const TreeLayout layout(shown, leaf_order(shown, names.size()), box);
  const bool has_supports = std::ranges::any_of(
      shown.nodes, [](const Tree::Node& node) { return node.support.has_value(); });
  const std::string legend = fmt::format(
      "Neighbour joining{}{}", tree.is_rooted ? "" : "; unrooted, and shown from its midpoint",
      has_supports ? "; numbers are bootstrap supports in percent" : "");
  double width = font * std::max(1.2 * text_width(title), text_width(legend));
  for (std::size_t leaf = 0; leaf < names.size(); ++leaf) {
    width = std::max(width, layout.place(leaf).x + font * text_width(labels[leaf]));
  }

  Svg svg(std::max(width, box.right()) + 2 * font, box.bottom() + 3.5 * font, title);
  svg.text({font, 1.6 * font}, title, {1.2 * font});
  svg.text({font, 3.1 * font}, legend, {0.85 * font});
  layout.draw(svg, font, 1.3);
  for (std::size_t node = 0; node < shown.nodes.size(); ++node) {
    const auto [x, y] = layout.place(node);
    if (node < names.size()) svg.text({x + 5, y}, labels[node], {font});
    for (const std::size_t child : shown.nodes[node].children) {
      const std::optional support = shown.nodes[child].support;
      const Point at = layout.place(child);
      // Among near copies, the numbers of branches too short to see would only hide each other.
      if (!support || (*support < 50 && at.x < x + 3)) continue;
      // On the side where the line from its parent does not pass.
      svg.text({at.x - 2, at.y + (at.y > y ? 0.72 : -0.62) * support_font},
               std::to_string(*support), {support_font, TextStyle::end});
    }
  }
  return std::move(svg).finish();
}

}  // namespace klcf
