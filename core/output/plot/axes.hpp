// An axis of positions in a genome.
#pragma once

#include "core/output/plot/svg.hpp"
#include "klcf/genome.hpp"

namespace klcf {

inline constexpr double label_size = 12;

/// A genome's records, in the order in which they are drawn.
struct GenomeLayout {
  static GenomeLayout of(const Genome& genome) {
    return {genome.name(), {genome.records().begin(), genome.records().end()}, genome.size()};
  }

  std::string name;
  std::vector<Record> records;
  Position size;
};

/// A genome's records end to end, along the foot of a frame or up its left side.
class GenomeAxis {
 public:
  GenomeAxis(GenomeLayout genome, Box frame, bool upward = false)
      : genome_(std::move(genome)), frame_(frame), upward_(upward) {}

  /// The x of a position, or if upward its y.
  [[nodiscard]] double at(double position) const;

  /// The line, its ticks and its caption.
  void draw(Svg& svg) const;
  /// Marks the records that are wide enough to see, and names those with room.
  void draw_records(Svg& svg) const;

 private:
  /// `across` is how far inside the frame it lies, from the axis.
  [[nodiscard]] Point point(double position, double across) const;

  GenomeLayout genome_;
  Box frame_;
  bool upward_;
};

}  // namespace klcf
