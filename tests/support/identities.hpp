// Results of ani as lists, and plain versions of what is built on them.
#pragma once

#include <map>

#include "examples/simulate/strains.hpp"
#include "klcf/klcf.hpp"

namespace klcf::test {

using Identities = std::map<std::pair<std::size_t, std::size_t>, Identity>;

/// It requires that the pairs come in order. NaN becomes -1, so that results compare.
IdentitySink into(Identities& identities);
Identities identities_of(const Collection& collection, const AniOptions& wanted,
                         const Options& options = {});

/// The thresholds as written: no defaults.
Identities passing(Identities all, const Thresholds& thresholds);

/// The definition of cluster, over the results of every pair.
std::vector<Membership> plain_clusters(const std::vector<Genome>& genomes, const Identities& all,
                                       const ClusterOptions& wanted);

/// Strains of a few species, in turn.
std::vector<Genome> strains(std::uint64_t seed, std::size_t count, std::size_t species,
                            std::size_t size, double rate);

}  // namespace klcf::test
