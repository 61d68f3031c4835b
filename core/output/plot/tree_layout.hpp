#pragma once

#include "core/output/plot/svg.hpp"
#include "core/output/tree/tree.hpp"

namespace klcf {

/// A tree that grows to the right within a box, with its leaves in even rows.
class TreeLayout {
 public:
  TreeLayout(const Tree& tree, std::span<const std::size_t> order, Box box);

  [[nodiscard]] Point place(std::size_t node) const { return places_[node]; }
  /// The branches, and a scale bar below the box.
  void draw(Svg& svg, double font, double line_width) const;

 private:
  const Tree& tree_;
  Box box_;
  double depth_ = 0;
  std::vector<Point> places_;
};

/// From top to bottom.
std::vector<std::size_t> leaf_order(const Tree& tree, std::size_t leaves);

}  // namespace klcf
