#include "core/output/plot/axes.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace klcf {

double GenomeAxis::at(double position) const {
  const double share = position / std::max<Position>(genome_.size, 1);
  return upward_ ? frame_.bottom() - share * frame_.height : frame_.x + share * frame_.width;
}

Point GenomeAxis::point(double position, double across) const {
  return upward_ ? Point{frame_.x + across, at(position)}
                 : Point{at(position), frame_.bottom() - across};
}

void GenomeAxis::draw(Svg& svg) const {
  const TextStyle style{label_size, TextStyle::middle, upward_};
  const double size = genome_.size;
  Outline axis;
  axis.line(point(0, 0), point(size, 0));
  const double step = round_step(std::max(1.0, size / 6));
  for (int i = 0; i * step <= size; ++i) {
    axis.line(point(i * step, 0), point(i * step, -5));
    svg.text(point(i * step, -16), short_number(i * step), style);
  }
  svg.stroke(axis, "#222", 1);
  svg.text(point(size / 2, -40),
           fmt::format("position in {}{}", shortened(genome_.name, 60),
                       genome_.records.size() > 1 ? ", records end to end" : ""),
           style);
}

void GenomeAxis::draw_records(Svg& svg) const {
  if (genome_.records.size() == 1) return;
  const double depth = upward_ ? frame_.width : frame_.height;
  Outline edges;
  for (const Record& record : genome_.records) {
    const double start = record.offset;
    const double end = start + record.length;
    const double width = std::abs(at(end) - at(start));
    if (width < 4) continue;
    for (const double edge : {start, end}) edges.line(point(edge, 0), point(edge, depth + 4));
    const std::string name = shortened(record.name, 30);
    if (label_size * text_width(name) > width) continue;
    svg.text(point((start + end) / 2, depth + 12), name, {label_size, TextStyle::middle, upward_});
  }
  svg.stroke(edges, "#ccc", 0.6);
}

}  // namespace klcf
