#pragma once

#include <vector>

#include "core/aligned/snps/cohort.hpp"

namespace klcf {

/// The minimum spanning tree of the genomes that are ok, by rising snps. Ties go by name, so there
/// is just one. Pairs without sites are no edges, which may leave a forest.
std::vector<SnpLink> spanning_tree(const Cohort& cohort, const ForEach& for_each);

/// Those of the pairs that the tree joins; or, if only one genome is ok, of it and the reference.
std::vector<Tract> tracts_along(const Cohort& cohort, std::span<const SnpLink> tree,
                                const ForEach& for_each);

}  // namespace klcf
