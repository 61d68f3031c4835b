#pragma once

#include "parallel/aligned/ani/ani_job.hpp"

namespace klcf {

/// Below this ani, two genomes are usually of different species.
inline constexpr double species_ani = 95;

/// A well assembled genome of the usual size and species. The order of the genomes does not matter.
Member typical_genome(AniJob& job);

}  // namespace klcf
