#pragma once

#include <vector>

#include "core/aligned/snps/cohort.hpp"

namespace klcf {

/// A sample of two strains has a two-base code, and so no call, wherever they differ. It would be
/// close to both, and join their clusters. Returns such genomes among those that are ok.
///
/// A genome is mixed if its codes hide a good part of the differences between its nearest relative
/// and any other. So unrelated genomes in the cohort change nothing.
std::vector<std::size_t> mixed_genomes(const Cohort& cohort, const ForEach& for_each);

}  // namespace klcf
