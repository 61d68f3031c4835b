#pragma once

#include <array>
#include <string>
#include <vector>

#include "klcf/results.hpp"

namespace klcf {

/// Stretches, drawn into a fixed grid as they come, so that any number of them make a small
/// picture.
class DotPlot {
 public:
  DotPlot(const Genome& query, const Genome& target) : query_(query), target_(target) {}

  void add(const Match& match);
  [[nodiscard]] std::string svg(std::string_view title) const;

 private:
  static constexpr std::size_t side = 450;

  [[nodiscard]] std::string png() const;

  const Genome& query_;
  const Genome& target_;
  /// For each cell, row by row from the top: the matched letters in it, by strand.
  std::vector<std::array<float, 2>> cells_{side * side};
};

}  // namespace klcf
