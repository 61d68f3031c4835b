// From genomes, in memory or in files, to a SiteFinder.
#pragma once

#include "klcf/places.hpp"
#include "parallel/assays/site_finder.hpp"

namespace klcf {

struct SiteSearch {
  const std::vector<Pattern>& patterns;
  const Options& options;
  const FindOptions& wanted;
  SiteFinder::Listener listener;
  std::optional<SiteFinder::Sizes> sizes{};   ///< Absent: as suits the patterns.
  std::size_t constrained = PatternSet::all;  ///< The first patterns, whose ends are exact.
  bool needs_dna = false;
};

void find_sites(const SiteSearch& search, const std::vector<Genome>& genomes, Call& call);
void find_sites(const SiteSearch& search, const CollectionFiles& files, Call& call);

}  // namespace klcf
