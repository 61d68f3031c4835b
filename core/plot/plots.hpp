// Pictures of results, as SVG.
#pragma once

#include <string>

#include "core/tree/tree.hpp"
#include "klcf/alignment.hpp"
#include "klcf/results.hpp"

namespace klcf {

struct HeatMapMarks {
  bool counts = false;  ///< Each cell shows its value, while they fit.
  /// Empty, or each genome's cluster. Those of two or more are framed and numbered.
  std::span<const std::size_t> clusters{};
};

/// The matrix in the order of its tree, with the tree and a colour scale beside it.
std::string heat_map(const DistanceMatrix& matrix, const Tree& tree, std::string_view title,
                     const HeatMapMarks& marks = {});

/// A dot plot, with the first genome's records ordered and turned to follow the second.
std::string alignment_plot(const GenomeAlignment& alignment, const Genome& first,
                           const Genome& second, std::string_view title);

/// The match length along the query.
std::string length_profile(const MatchingStatistics& statistics, const Genome& query,
                           std::string_view title);

}  // namespace klcf
