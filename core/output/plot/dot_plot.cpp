#include "core/output/plot/dot_plot.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/output/plot/axes.hpp"
#include "core/output/plot/png.hpp"

namespace klcf {
namespace {

constexpr Box square{70, 80, 900, 900};
/// Blue and orange, which people with any colour vision tell apart.
constexpr std::array<Colour, 2> strand_colours{{{0x00, 0x50, 0xA0}, {0xD5, 0x50, 0x00}}};
constexpr std::size_t shades = 32;

/// From white to each strand's colour.
Palette strand_palette() {
  Palette palette{};
  for (std::size_t i = 0; i < 2 * shades; ++i) {
    for (std::size_t c = 0; c < 3; ++c) {
      const double depth = static_cast<double>(i % shades) / (shades - 1);
      palette[i][c] =
          static_cast<std::uint8_t>(std::lerp(255.0, strand_colours[i / shades][c], depth));
    }
  }
  return palette;
}

}  // namespace

void DotPlot::add(const Match& match) {
  const bool is_reverse = match.second.strand == Strand::reverse;
  const double x = query_.records[match.first.record].offset + match.first.start;
  const double y = target_.records[match.second.record].offset + match.second.start;
  const double length = match.length;
  const auto cell = [](double position, Position size) {
    return std::min(static_cast<std::size_t>(position * side / size), side - 1);
  };
  const auto steps =
      static_cast<std::size_t>(1 + 2 * length * side / std::min(query_.size, target_.size));
  const double step = length / static_cast<double>(steps);
  for (std::size_t i = 0; i < steps; ++i) {
    const double along = (static_cast<double>(i) + 0.5) * step;
    const std::size_t row =
        side - 1 - cell(y + (is_reverse ? length - along : along), target_.size);
    cells_[row * side + cell(x + along, query_.size)][is_reverse ? 1 : 0] +=
        static_cast<float>(step);
  }
}

/// A cell's shade shows its letters, on a logarithmic scale. In an empty picture a lone stretch
/// must show, and in a full one the usual cell must fade so that the diagonals stand out.
std::string DotPlot::png() const {
  std::vector<float> filled;
  for (const auto& [forward, reverse] : cells_) {
    if (forward + reverse > 0) filled.push_back(std::max(forward, reverse));
  }
  std::ranges::sort(filled);
  const double fullness = static_cast<double>(filled.size()) / (side * side);
  const double palest = std::max(0.06, 0.45 - 2 * fullness);
  const double low =
      filled.empty()
          ? 1
          : filled[static_cast<std::size_t>(static_cast<double>(filled.size()) * fullness / 2)];
  const double high =
      filled.empty() ? 1 : filled[filled.size() - 1 - std::min(side, filled.size() / 2)];
  std::vector<std::uint8_t> pixels(cells_.size());
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    const auto [forward, reverse] = cells_[i];
    const double letters = std::max(forward, reverse);
    if (letters == 0) continue;
    const double rise =
        high > low ? std::clamp(std::log(letters / low) / std::log(high / low), 0.0, 1.0) : 1;
    pixels[i] = static_cast<std::uint8_t>(std::ceil(std::lerp(palest, 1.0, rise) * (shades - 1)) +
                                          (reverse > forward ? shades : 0));
  }
  return square_png(pixels, side, strand_palette());
}

std::string DotPlot::svg(std::string_view title) const {
  Svg svg(square.right() + 40, square.bottom() + 60, title);
  svg.text({square.x, 22}, shortened(title, 100), {15});
  for (std::size_t s = 0; s < 2; ++s) {
    const double x = square.x + 140.0 * static_cast<double>(s);
    const auto [red, green, blue] = strand_colours.at(s);
    svg.box({x, 40, 12, 12}, fmt::format("#{:02x}{:02x}{:02x}", red, green, blue));
    svg.text({x + 18, 46}, s == 0 ? "same strand" : "opposite strand", {label_size});
  }
  svg.image(square, png());
  for (const GenomeAxis& axis : {GenomeAxis(query_, square), GenomeAxis(target_, square, true)}) {
    axis.draw_records(svg);
    axis.draw(svg);
  }
  return std::move(svg).finish();
}

}  // namespace klcf
