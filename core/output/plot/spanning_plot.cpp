#include "core/output/plot/spanning_plot.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/base/system/interval.hpp"
#include "core/output/plot/svg.hpp"

namespace klcf {
namespace {

/// Its nodes are genomes. Each part of it hangs from its centroid, and the parts from a hidden top.
class SpanningLayout {
 public:
  explicit SpanningLayout(const SpanningPlot& plot)
      : plot_(plot), top_(std::ranges::max(plot.genomes) + 1), nodes_(top_ + 1) {
    for (const auto& [first, second, snps] : plot.links) {
      nodes_[first].links.emplace_back(second, snps);
      nodes_[second].links.emplace_back(first, snps);
    }
    for (const std::size_t genome : plot.genomes) {
      if (nodes_[genome].size > 0) continue;
      const std::vector part = hang_from(genome);
      const std::size_t centroid = *std::find_if(part.rbegin(), part.rend(), [&](std::size_t node) {
        return 2 * nodes_[node].size >= part.size();
      });
      std::ranges::copy(hang_from(centroid), back_inserter(order_));
    }
  }

  [[nodiscard]] std::string round_picture(bool has_text) const {
    // Each node has a sector, which its children share by their leaves.
    std::vector<double> next(nodes_.size());
    std::vector<Point> places(nodes_.size(), {0, 0});
    double leaves = 0;
    double parts = 0;
    for (const std::size_t n : order_) {
      leaves += nodes_[n].parent == top_ ? nodes_[n].leaves : 0;
      parts += nodes_[n].parent == top_ ? 1 : 0;
    }
    Box bounds{0, 0, 0, 0};
    for (const std::size_t n : order_) {
      const Node& node = nodes_[n];
      next[n] = std::exchange(next[node.parent], next[node.parent] + node.leaves);
      const double angle = 2 * std::numbers::pi * (next[n] + node.leaves / 2) / leaves;
      const double step = node.parent != top_ ? (has_text ? 3 : 0.6) + std::log2(1.0 + node.snps) *
                                                                           (has_text ? 0.3 : 1)
                          : parts > 1 ? 4
                                      : 0;
      const Point at = places[n] = {places[node.parent].x + step * std::cos(angle),
                                    places[node.parent].y + step * std::sin(angle)};
      bounds = {std::min(bounds.x, at.x), std::min(bounds.y, at.y),
                std::max(bounds.right(), at.x) - std::min(bounds.x, at.x),
                std::max(bounds.bottom(), at.y) - std::min(bounds.y, at.y)};
    }
    const Point margin = has_text ? Point{110, 34} : Point{12, 12};
    const double scale = std::min({(width - 2 * margin.x) / std::max(bounds.width, 1.0),
                                   700 / std::max(bounds.height, 1.0), 36.0});
    const double left = (width - scale * bounds.width) / 2;
    for (Point& place : places) {
      place = {left + scale * (place.x - bounds.x), margin.y + scale * (place.y - bounds.y)};
    }

    std::string lines;
    std::string marks;
    for (const std::size_t n : order_) {
      const Point at = places[n];
      const Point from = places[nodes_[n].parent];
      marks += dot(n, at, has_text ? 9 : std::clamp(110 / std::sqrt(order_.size()), 2.2, 6.0));
      if (has_text) {
        marks += fmt::format(R"(<text class="name" x="{:.1f}" y="{:.1f}">{}</text>)", at.x,
                             at.y + 22, plot_.name(n));
      }
      if (nodes_[n].parent == top_) continue;
      lines += path(n, fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", from.x, from.y, at.x, at.y));
      if (has_text) marks += count(n, {(at.x + from.x) / 2, (at.y + from.y) / 2});
    }
    return picture(0, scale * bounds.height + 2 * margin.y, lines + marks);
  }

  /// A node's largest branch goes on straight down, so no row is indented more than log2 of their
  /// number.
  [[nodiscard]] std::string rows() const {
    constexpr std::size_t rows_a_picture = 20;
    constexpr double row = 24;
    constexpr double indent = 34;
    std::vector<Point> places(nodes_.size(), {indent, 0});
    std::vector<std::string> lines(divide_up(order_.size(), rows_a_picture));
    std::vector<std::string> marks(lines.size());
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const std::size_t n = order_[i];
      const std::size_t parent = nodes_[n].parent;
      const bool is_straight = parent == top_ || nodes_[parent].largest == n;
      const Point from = places[parent];
      const Point at =
          places[n] = {from.x + (is_straight ? 0 : indent), row * (static_cast<double>(i) + 0.5)};
      std::string& own = marks[i / rows_a_picture];
      own += dot(n, at, 6);
      own += fmt::format(R"(<text x="{}" y="{}">{}<tspan class="more" dx="10">{}</tspan></text>)",
                         at.x + 11, at.y + 4, plot_.name(n), plot_.details(n));
      if (parent == top_) continue;
      own += count(n, {at.x - 19, at.y - (is_straight ? 2 : 4)});
      // The trunk is that of the straight link, and the others branch from it.
      const std::string line = is_straight ? fmt::format("M{} {}V{}", from.x, from.y, at.y)
                                           : fmt::format("M{} {}H{}", from.x, at.y, at.x);
      for (auto p = static_cast<std::size_t>((is_straight ? from.y : at.y) / row) / rows_a_picture;
           p <= i / rows_a_picture; ++p) {
        lines[p] += path(n, line);
      }
    }
    std::string text;
    for (std::size_t p = 0; p < lines.size(); ++p) {
      const std::size_t first = p * rows_a_picture;
      text += picture(row * static_cast<double>(first),
                      row * static_cast<double>(std::min(rows_a_picture, order_.size() - first)),
                      lines[p] + marks[p]);
    }
    return text;
  }

 private:
  static constexpr double width = 900;

  struct Node {
    std::vector<std::pair<std::size_t, Position>> links;
    std::size_t parent = 0;
    Position snps = 0;  // To it.
    std::size_t size = 0;
    double leaves = 0;
    std::size_t largest = 0;  // Of its children.
  };

  /// Returns a part's nodes depth first, with each one's largest child last.
  std::vector<std::size_t> hang_from(std::size_t root) {
    std::vector<std::size_t> part;
    const auto walk = [&] {
      part.clear();
      nodes_[root].parent = top_;
      for (std::vector<std::size_t> stack{root}; !stack.empty();) {
        const std::size_t n = part.emplace_back(stack.back());
        stack.pop_back();
        for (const auto& [next, snps] : nodes_[n].links) {
          if (next == nodes_[n].parent) continue;
          nodes_[next].parent = n;
          nodes_[next].snps = snps;
          stack.push_back(next);
        }
      }
    };
    walk();
    for (auto n = part.rbegin(); n != part.rend(); ++n) {
      Node& node = nodes_[*n];
      std::ranges::stable_sort(node.links, std::greater(), [&](const auto& link) {
        return link.first == node.parent ? 0 : nodes_[link.first].size;
      });
      node.size = 1;
      node.leaves = 0;
      for (const auto& [next, snps] : node.links) {
        if (next == node.parent) continue;
        node.size += nodes_[next].size;
        node.leaves += nodes_[next].leaves;
      }
      node.leaves = std::max(node.leaves, 1.0);
      node.largest = node.links.empty() ? top_ : node.links[0].first;
    }
    walk();
    return part;
  }

  [[nodiscard]] std::string dot(std::size_t n, Point at, double radius) const {
    return fmt::format(
        R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" {}><title>{}</title></circle>)", at.x, at.y,
        radius, plot_.attributes(n), plot_.name(n));
  }
  [[nodiscard]] std::string path(std::size_t n, std::string_view outline) const {
    return fmt::format(R"(<path {}d="{}"/>)",
                       nodes_[n].snps > plot_.max_snps ? R"(class="far" )" : "", outline);
  }
  [[nodiscard]] std::string count(std::size_t n, Point at) const {
    return fmt::format(R"(<text class="snps" x="{:.1f}" y="{:.1f}">{}</text>)", at.x, at.y + 3,
                       nodes_[n].snps);
  }
  static std::string picture(double top, double height, std::string_view content) {
    return fmt::format("<svg viewBox=\"0 {} {} {:.0f}\">{}</svg>\n", top, width, height, content);
  }

  const SpanningPlot& plot_;
  std::size_t top_;
  std::vector<Node> nodes_;
  std::vector<std::size_t> order_;
};

}  // namespace

std::string spanning_plot(const SpanningPlot& plot) {
  constexpr std::size_t few = 16;
  if (plot.genomes.empty()) return "";
  const SpanningLayout layout(plot);
  return plot.genomes.size() <= few ? layout.round_picture(true)
                                    : layout.round_picture(false) + layout.rows();
}

}  // namespace klcf
