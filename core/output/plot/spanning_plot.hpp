// A minimum spanning tree, as SVG within a page.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "klcf/outbreak.hpp"

namespace klcf {

struct SpanningPlot {
  std::span<const std::size_t> genomes;  ///< Those in the tree, by name.
  std::span<const SnpLink> links;
  std::size_t max_snps;  ///< A longer link is dashed.
  /// These give markup for a genome: the attributes of its dot, its name, and what follows that in
  /// a row.
  std::function<std::string(std::size_t)> attributes;
  std::function<std::string(std::size_t)> name;
  std::function<std::string(std::size_t)> details;
};

/// A few genomes get one round picture. Many get that as an overview without text, and then a row
/// each, in pictures that fit a printed page.
std::string spanning_plot(const SpanningPlot& plot);

}  // namespace klcf
