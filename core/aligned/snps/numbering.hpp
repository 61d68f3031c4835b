// Cluster numbers that last from week to week.
#pragma once

#include <span>

#include "klcf/surveillance.hpp"

namespace klcf {

/// Each genome's place among the earlier ones, whose names may have been through a table.
std::vector<std::optional<std::size_t>> earlier_places(const std::vector<std::string>& names,
                                                       const SnpClusters& earlier);
/// The earlier genomes that have no such place.
std::vector<std::string_view> departed(std::span<const std::optional<std::size_t>> places,
                                       const SnpClusters& earlier);

/// Throws Error, naming the earlier file, if it has another reference or other thresholds.
void check_keepable(const SnpClusters& now, const SnpClusters& earlier);

/// Numbers some groups of genomes, each in the order of its names. New numbers go by falling size,
/// and then by name. `before` is empty, or each genome's earlier number or 0.
void number_clusters(std::vector<std::vector<std::size_t>> groups,
                     const std::vector<std::string>& names, std::span<const std::size_t> before,
                     SnpClusters::Level& level);

}  // namespace klcf
