// Pictures of results, as SVG.
#pragma once

#include <string>

#include "core/tree/tree.hpp"
#include "klcf/alignment.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// The matrix in the order of its tree, with the tree and a colour scale beside it.
std::string heat_map(const DistanceMatrix& matrix, const Tree& tree, std::string_view title);

/// A dot plot, with the first genome's records ordered and turned to follow the second.
std::string alignment_plot(const GenomeAlignment& alignment, const Genome& first,
                           const Genome& second, std::string_view title);

/// The match length along the query.
std::string length_profile(const MatchingStatistics& statistics, const Genome& query,
                           std::string_view title);

}  // namespace klcf
