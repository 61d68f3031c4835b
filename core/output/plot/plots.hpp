// Pictures of results, as SVG.
#pragma once

#include <string>

#include "core/output/tree/tree.hpp"
#include "klcf/alignment.hpp"
#include "klcf/results.hpp"

namespace klcf {

struct HeatMapMarks {
  /// Unless they are plain, the cells show their values while those fit.
  enum Cells : std::uint8_t {
    plain,
    counts,
    total_ani,  ///< The matrix holds 1 less the share. The colour has steps at 70 and 95 percent.
  };

  Cells cells = plain;
  /// Empty, or each genome's cluster. Those of two or more are framed and numbered. If the tree
  /// would part one, the dendrogram of single linkage takes its place.
  std::span<const std::size_t> clusters{};
  std::string remark{};  ///< It follows the title.
};

/// The matrix in the order of its tree, with the tree and a colour scale beside it.
std::string heat_map(const DistanceMatrix& matrix, const Tree& tree, std::string_view title,
                     const HeatMapMarks& marks = {});

/// The tree alone, with its names, supports and a scale bar.
std::string tree_plot(const Tree& tree, std::span<const std::string> names, std::string_view title);

/// A dot plot, with the first genome's records ordered and turned to follow the second.
std::string alignment_plot(const GenomeAlignment& alignment, const Genome& first,
                           const Genome& second, std::string_view title);

/// The match length along the query.
std::string length_profile(const MatchingStatistics& statistics, const Genome& query,
                           std::string_view title);

}  // namespace klcf
