#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/plot/plots.hpp"
#include "core/plot/svg.hpp"
#include "core/sequence/interval.hpp"

namespace klcf {
namespace {

constexpr Box frame{80, 66, 1000, 290};
constexpr double font = 12;

struct Bin {
  Interval positions;
  double least;
  double median;
  double most;
};

std::vector<Bin> bins_of(std::span<const Position> lengths) {
  const Interval all{0, static_cast<Position>(lengths.size())};
  std::vector<Bin> bins(std::min<std::size_t>(all.size(), static_cast<std::size_t>(frame.width)));
  std::vector<Position> values;
  for (std::size_t i = 0; i < bins.size(); ++i) {
    const Interval part = all.part(i, bins.size());
    values.assign(lengths.begin() + part.start, lengths.begin() + part.end);
    const auto middle = values.begin() + part.size() / 2;
    std::ranges::nth_element(values, middle);
    const auto [least, most] = std::ranges::minmax(values);
    bins[i] = {part, 1.0 * least, 1.0 * *middle, 1.0 * most};
  }
  return bins;
}

std::string short_number(double value) {
  if (value >= 1e6) return fmt::format("{:g}M", value / 1e6);
  return value >= 1e3 ? fmt::format("{:g}k", value / 1e3) : fmt::format("{:g}", value);
}

/// Lengths span decades between chance and homology, so their axis is logarithmic.
struct Axes {
  double size;
  double low;  // Powers of ten.
  double high;

  [[nodiscard]] double x(double position) const { return frame.x + frame.width * position / size; }
  [[nodiscard]] double y(double length) const {
    return frame.bottom() - frame.height * (std::log10(std::max(length, 1.0)) - low) / (high - low);
  }
};

void draw_axes(Svg& svg, const Axes& axes, std::string_view caption) {
  Outline grid;
  for (int power = static_cast<int>(axes.low); power <= axes.high; ++power) {
    const double length = std::pow(10, power);
    grid.line({frame.x, axes.y(length)}, {frame.right(), axes.y(length)});
    svg.text({frame.x - 8, axes.y(length)}, power == 0 ? "≤ 1" : short_number(length),
             {font, TextStyle::end});
  }
  Outline axis;
  axis.line({frame.x, frame.y}, {frame.x, frame.bottom()});
  axis.line_to({frame.right(), frame.bottom()});
  const double step = std::max(1.0, round_step(axes.size / 6));
  for (int i = 0; i * step <= axes.size; ++i) {
    const double x = axes.x(i * step);
    axis.line({x, frame.bottom()}, {x, frame.bottom() + 5});
    svg.text({x, frame.bottom() + 16}, short_number(i * step), {font, TextStyle::middle});
  }
  svg.stroke(grid, "#ddd", 1);
  svg.stroke(axis, "#222", 1);
  svg.text({frame.x + frame.width / 2, frame.bottom() + 40}, caption, {font, TextStyle::middle});
  svg.text({22, frame.y + frame.height / 2}, "match length: median and range",
           {font, TextStyle::middle, true});
}

/// Marks the records that are wide enough to see, and names those with room.
void draw_records(Svg& svg, const Axes& axes, std::span<const Record> records) {
  Outline edges;
  for (const Record& record : records) {
    const double start = axes.x(record.offset);
    const double width = axes.x(record.offset + record.length) - start;
    if (width < 4) continue;
    for (const double x : {start, start + width}) edges.line({x, frame.y - 4}, {x, frame.bottom()});
    const std::string name = shortened(record.name, 30);
    if (font * text_width(name) > width) continue;
    svg.text({start + width / 2, frame.y - 12}, name, {font, TextStyle::middle});
  }
  svg.stroke(edges, "#bbb", 0.7);
}

}  // namespace

std::string length_profile(const MatchingStatistics& statistics, const Genome& query,
                           std::string_view title) {
  Svg svg(frame.right() + 30, frame.bottom() + 60, title);
  svg.text({frame.x, 24}, shortened(title, 110), {15});
  const std::vector<Bin> bins = bins_of(statistics.lengths);
  if (bins.empty()) return std::move(svg).finish();

  // The last few positions of a record are always short, so the medians set the axis's foot.
  const auto power = [](double length) { return std::log10(std::max(length, 1.0)); };
  const double low = std::floor(power(std::ranges::min(bins, {}, &Bin::median).median / 1.5));
  const double high = std::ceil(power(std::ranges::max(bins, {}, &Bin::most).most));
  const Axes axes{1.0 * query.size(), low, std::max(high, low + 1)};
  const auto point = [&](const Bin& bin, double length) {
    return Point{axes.x(bin.positions.start + bin.positions.size() / 2.0),
                 std::min(axes.y(length), frame.bottom())};
  };
  Outline range;
  Outline medians;
  range.move_to(point(bins[0], bins[0].most));
  medians.move_to(point(bins[0], bins[0].median));
  for (const Bin& bin : bins) {
    range.line_to(point(bin, bin.most));
    medians.line_to(point(bin, bin.median));
  }
  for (auto bin = bins.rbegin(); bin != bins.rend(); ++bin) range.line_to(point(*bin, bin->least));

  const bool joined = query.records().size() > 1;
  svg.fill(range, "#cfe3f3");
  draw_axes(svg, axes,
            fmt::format("position in {}{}", shortened(query.name(), 60),
                        joined ? ", records end to end" : ""));
  if (joined) draw_records(svg, axes, query.records());
  svg.stroke(medians, "#16508f", 1.2);
  return std::move(svg).finish();
}

}  // namespace klcf
