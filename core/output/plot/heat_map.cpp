#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "core/output/plot/plots.hpp"
#include "core/output/plot/png.hpp"
#include "core/output/plot/svg.hpp"
#include "core/output/plot/tree_layout.hpp"

namespace klcf {
namespace {

constexpr std::size_t longest_label = 40;
constexpr std::size_t most_boxes = 50;     // A side, above which the cells are one image.
constexpr std::size_t most_pixels = 2500;  // A side of that image.

/// From dark blue for close pairs to pale yellow for distant ones. Lightness alone tells the order.
Palette make_palette() {
  constexpr std::array<Colour, 5> stops{
      {{16, 32, 92}, {32, 98, 168}, {62, 176, 194}, {176, 224, 182}, {252, 250, 208}}};
  Palette palette{};
  for (std::size_t shade = 0; shade < palette.size(); ++shade) {
    const std::size_t stop = shade / 64;
    for (std::size_t c = 0; c < 3; ++c) {
      palette[shade][c] = static_cast<std::uint8_t>(
          std::lerp(stops[stop][c], stops[stop + 1][c], static_cast<double>(shade % 64) / 64));
    }
  }
  return palette;
}

class HeatMap {
 public:
  HeatMap(const DistanceMatrix& matrix, const Tree& tree, const HeatMapMarks& marks)
      : matrix_(matrix),
        tree_(tree),
        marks_(marks),
        order_(leaf_order(tree, matrix.size())),
        labels_(distinct_labels(matrix.names(), longest_label)) {
    for (std::size_t i = 0; i < marks.clusters.size(); ++i) {
      if (is_clustered(i)) labels_[i] += fmt::format(" [{}]", marks.clusters[i]);
    }
    // A large picture grows so that its names stay legible, and its furniture grows with it.
    const auto count = static_cast<double>(std::max<std::size_t>(matrix.size(), 1));
    cell_ = std::clamp(560 / count, shows_values() ? 24.0 : 8.0, 48.0);
    font_ = std::min(0.85 * cell_, 13.0);
    unit_ = std::max(13.0, cell_ * count / 55);
    for (const std::string& label : labels_) {
      label_width_ = std::max(label_width_, font_ * text_width(label));
    }
    grid_ = {17 * unit_, 3.5 * unit_, cell_ * count, cell_ * count};
    find_range();
  }

  std::string draw(std::string_view title) const {
    const Box scale{grid_.right() + label_width_ + 2 * unit_, grid_.y, 1.4 * unit_,
                    std::clamp(grid_.height, 8 * unit_, 24 * unit_)};
    Svg svg(std::max(scale.right() + 8 * unit_, (2 + 1.2 * text_width(title)) * unit_),
            std::max(grid_.bottom() + std::max(label_width_, 2.5 * unit_), scale.bottom()) +
                1.5 * unit_,
            title);
    svg.text({unit_, 1.6 * unit_}, title, {1.2 * unit_});
    draw_tree(svg);
    draw_cells(svg);
    if (shows_values()) draw_values(svg);
    draw_clusters(svg);
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const std::string& label = labels_[order_[i]];
      svg.text({grid_.right() + 5, grid_.y + middle(i)}, label, {font_});
      svg.text({grid_.x + middle(i), grid_.bottom() + 5}, label, {font_, TextStyle::end, true});
    }
    draw_scale(svg, scale);
    return std::move(svg).finish();
  }

 private:
  [[nodiscard]] bool shows_values() const {
    return marks_.cells != HeatMapMarks::plain && matrix_.size() <= most_boxes;
  }

  [[nodiscard]] bool is_clustered(std::size_t genome) const {
    return !marks_.clusters.empty() &&
           std::ranges::count(marks_.clusters, marks_.clusters[genome]) > 1;
  }

  [[nodiscard]] double middle(std::size_t i) const {
    return (static_cast<double>(i) + 0.5) * cell_;
  }
  [[nodiscard]] double distance(std::size_t row, std::size_t column) const {
    return as_distance(matrix_.at(order_[row], order_[column]), matrix_.metric());
  }
  [[nodiscard]] std::uint8_t shade(std::size_t row, std::size_t column) const {
    return shade_of(distance(row, column));
  }

  /// The steps are the borders of species and of genus for viruses.
  [[nodiscard]] std::uint8_t shade_of(double value) const {
    const double share = std::clamp(value / top_, 0.0, 1.0);
    if (!is_total_ani()) return static_cast<std::uint8_t>(255 * share);
    const double percent = 100 - 100 * share;
    if (percent >= 95) return static_cast<std::uint8_t>(4 * (100 - percent));
    return static_cast<std::uint8_t>(percent >= 70 ? 70 + 2 * (95 - percent)
                                                   : 175 + 80 * (1 - percent / 70));
  }

  [[nodiscard]] bool is_total_ani() const { return marks_.cells == HeatMapMarks::total_ani; }
  [[nodiscard]] std::string colour(std::uint8_t shade) const {
    const auto [red, green, blue] = palette_[shade];
    return fmt::format("#{:02x}{:02x}{:02x}", red, green, blue);
  }

  /// A few outliers must not take the whole scale, so it ends at the 98th percentile.
  void find_range() {
    top_ = 1;
    if (is_total_ani()) return;
    const std::size_t step = 1 + order_.size() / 1000;
    std::vector<double> values{0};
    for (std::size_t i = 0; i < order_.size(); i += step) {
      for (std::size_t j = 0; j < i; j += step) values.push_back(distance(i, j));
    }
    std::ranges::sort(values);
    top_ = values[values.size() * 98 / 100];
    if (top_ <= 0) top_ = values.back() > 0 ? values.back() : 0.01;
    clipped_ = top_ < values.back();
  }

  void draw_cells(Svg& svg) const {
    const std::size_t count = order_.size();
    if (count > most_boxes) {
      // Several pixels to a cell keep it crisp in viewers that smooth an image.
      const std::size_t side = count > most_pixels ? most_pixels : count * (most_pixels / count);
      std::vector<std::uint8_t> pixels(side * side);
      for (std::size_t i = 0; i < pixels.size(); ++i) {
        const bool repeats_row =
            i >= side && i / side * count / side == (i / side - 1) * count / side;
        pixels[i] = repeats_row ? pixels[i - side]
                                : shade(i / side * count / side, i % side * count / side);
      }
      svg.image(grid_, square_png(pixels, static_cast<std::uint32_t>(side), palette_));
      return;
    }
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < count; ++j) {
        svg.box({grid_.x + middle(j) - cell_ / 2, grid_.y + middle(i) - cell_ / 2, cell_, cell_},
                colour(shade(i, j)),
                fmt::format("{}, {}: {:.6g}", matrix_.names()[order_[i]],
                            matrix_.names()[order_[j]], matrix_.at(order_[i], order_[j])));
      }
    }
  }

  /// A percentage is cut rather than rounded, so that it never seems to pass a border.
  [[nodiscard]] std::string text_of_cell(double value) const {
    if (is_total_ani()) return fmt::format("{:g}", std::floor(1000 - 1000 * value + 1e-6) / 10);
    return value < 10'000 ? fmt::format("{:.0f}", value) : fmt::format("{:.0f}k", value / 1000);
  }

  void draw_values(Svg& svg) const {
    for (std::size_t i = 0; i < order_.size(); ++i) {
      for (std::size_t j = 0; j < order_.size(); ++j) {
        const double value = distance(i, j);
        const std::string text = text_of_cell(value);
        svg.text({grid_.x + middle(j), grid_.y + middle(i)}, text,
                 {std::min(font_, 0.85 * cell_ / text_width(text)), TextStyle::middle, false,
                  shade(i, j) < 110});
      }
    }
  }

  void draw_clusters(Svg& svg) const {
    if (marks_.clusters.empty()) return;
    Outline frames;
    for (std::size_t first = 0, last = 0; first < order_.size(); first = last) {
      while (last < order_.size() &&
             marks_.clusters[order_[last]] == marks_.clusters[order_[first]]) {
        ++last;
      }
      if (!is_clustered(order_[first])) continue;
      const double from = middle(first) - cell_ / 2;
      const double to = middle(last) - cell_ / 2;
      frames.move_to({grid_.x + from, grid_.y + from});
      for (const Point corner : {Point{to, from}, {to, to}, {from, to}, {from, from}}) {
        frames.line_to({grid_.x + corner.x, grid_.y + corner.y});
      }
    }
    svg.stroke(frames, "#e8590c", 3);
  }

  void draw_tree(Svg& svg) const {
    const TreeLayout layout(tree_, order_, {unit_, grid_.y, grid_.x - 2 * unit_, grid_.height});
    Outline leaders;
    for (const std::size_t leaf : order_) {
      leaders.line(layout.place(leaf), {grid_.x - 2, layout.place(leaf).y});
    }
    svg.stroke(leaders, "#e0e0e0", 1);
    layout.draw(svg, unit_, std::clamp(unit_ / 20, 1.2, cell_ / 2));
  }

  void draw_scale(Svg& svg, Box scale) const {
    constexpr int steps = 100;
    for (int i = 0; i < steps; ++i) {
      svg.box({scale.x, scale.y + scale.height * i / steps, scale.width, scale.height / steps},
              colour(shade_of(top_ * (i + 0.5) / steps)));
    }
    const bool ani = matrix_.metric() == Metric::ani || is_total_ani();
    const auto label = [&](double value, std::string_view sign) {
      svg.text(
          {scale.right() + 0.4 * unit_, scale.y + scale.height * value / top_},
          ani ? fmt::format("{}{:.5g}%", sign, 100 - 100 * value)
              : fmt::format("{}{:.{}g}", sign, value, marks_.cells == HeatMapMarks::counts ? 9 : 3),
          {0.9 * unit_});
    };
    if (is_total_ani()) {
      for (const double value : {0.05, 0.3, 0.5, 1.0}) label(value, "");
      return;
    }
    const double step = round_step(top_ / 3);
    for (int i = 0; i * step < 0.88 * top_; ++i) label(i * step, "");
    const std::string_view beyond = ani ? "≤ " : "≥ ";
    label(top_, clipped_ ? beyond : "");
  }

  const DistanceMatrix& matrix_;
  const Tree& tree_;
  HeatMapMarks marks_;
  const Palette palette_ = make_palette();
  std::vector<std::size_t> order_;
  std::vector<std::string> labels_;
  double cell_;
  double font_;
  double unit_;  // The font size of all but the names.
  double label_width_ = 0;
  Box grid_{};
  double top_ = 0;
  bool clipped_ = false;
};

}  // namespace

std::string heat_map(const DistanceMatrix& matrix, const Tree& tree, std::string_view title,
                     const HeatMapMarks& marks) {
  Tree shown = rooted_at_midpoint(tree, matrix.size());
  std::string heading = std::string(title) + marks.remark;
  if (!marks.clusters.empty()) {
    std::vector<std::size_t> runs;
    for (const std::size_t leaf : leaf_order(shown, matrix.size())) {
      if (runs.empty() || runs.back() != marks.clusters[leaf]) runs.push_back(marks.clusters[leaf]);
    }
    if (std::set(runs.begin(), runs.end()).size() < runs.size()) {  // The tree parts a cluster.
      shown = single_linkage(matrix);
      heading += "; the tree is by single linkage";
    }
  }
  return HeatMap(matrix, shown, marks).draw(heading);
}

}  // namespace klcf
