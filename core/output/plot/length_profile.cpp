#include <algorithm>
#include <cmath>

#include "core/base/system/interval.hpp"
#include "core/output/plot/axes.hpp"
#include "core/output/plot/plots.hpp"

namespace klcf {
namespace {

constexpr Box frame{80, 66, 1000, 290};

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

/// Lengths span decades between chance and homology, so their axis is logarithmic.
struct LengthAxis {
  double low;  // Powers of ten.
  double high;

  [[nodiscard]] double y(double length) const {
    return frame.bottom() - frame.height * (std::log10(std::max(length, 1.0)) - low) / (high - low);
  }
};

void draw_lengths(Svg& svg, const LengthAxis& lengths) {
  Outline grid;
  for (int power = static_cast<int>(lengths.low); power <= lengths.high; ++power) {
    const double length = std::pow(10, power);
    grid.line({frame.x, lengths.y(length)}, {frame.right(), lengths.y(length)});
    svg.text({frame.x - 8, lengths.y(length)}, power == 0 ? "≤ 1" : short_number(length),
             {label_size, TextStyle::end});
  }
  Outline axis;
  axis.line({frame.x, frame.y}, {frame.x, frame.bottom()});
  svg.stroke(grid, "#ddd", 1);
  svg.stroke(axis, "#222", 1);
  svg.text({22, frame.y + frame.height / 2}, "match length: median and range",
           {label_size, TextStyle::middle, true});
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
  const LengthAxis lengths{low, std::max(high, low + 1)};
  const GenomeAxis positions(GenomeLayout::of(query), frame);
  const auto point = [&](const Bin& bin, double length) {
    return Point{positions.at(bin.positions.start + bin.positions.size() / 2.0),
                 std::min(lengths.y(length), frame.bottom())};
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

  svg.fill(range, "#cfe3f3");
  draw_lengths(svg, lengths);
  positions.draw(svg);
  positions.draw_records(svg);
  svg.stroke(medians, "#16508f", 1.2);
  return std::move(svg).finish();
}

}  // namespace klcf
