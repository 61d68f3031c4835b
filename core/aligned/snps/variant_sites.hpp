#pragma once

#include <functional>

#include "core/aligned/snps/cohort.hpp"

namespace klcf {

/// A position at which some genome lacks the reference's letter.
struct VariantSite {
  Position position;
  std::string_view letters;  ///< Of each genome, with N for no call.
  /// It lies in a tract; or some pairs differ here, and the spacing drops it from all of them.
  bool is_filtered;
};

/// The positions that the pairs of a spanning tree decide for all.
struct TreeFilter {
  TreeFilter(const Cohort& cohort, std::span<const SnpLink> tree, const ForEach& for_each);

  IntervalSet dropped;  ///< Their tracts.
  IntervalSet kept;     ///< The SNPs of those that are too dense for the spacing.
};

void for_each_variant_site(const Cohort& cohort, const TreeFilter& filter,
                           const std::function<void(const VariantSite&)>& visit);

}  // namespace klcf
