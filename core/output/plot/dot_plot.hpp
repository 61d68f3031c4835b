#pragma once

#include <array>
#include <string>
#include <vector>

#include "core/output/plot/axes.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// Stretches, drawn into a fixed grid as they come, so that any number of them make a small
/// picture.
class DotPlot {
 public:
  DotPlot(GenomeLayout query, GenomeLayout target)
      : query_(std::move(query)), target_(std::move(target)) {}

  void add(const Match& match);
  [[nodiscard]] std::string svg(std::string_view title) const;

 private:
  static constexpr std::size_t side = 450;

  [[nodiscard]] std::string png() const;

  GenomeLayout query_;
  GenomeLayout target_;
  /// For each cell, row by row from the top: the matched letters in it, by strand.
  std::vector<std::array<float, 2>> cells_{side * side};
};

}  // namespace klcf
