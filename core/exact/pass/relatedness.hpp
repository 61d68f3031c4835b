#pragma once

#include "core/base/system/for_each.hpp"
#include "core/exact/search/goal.hpp"

namespace klcf {

/// An estimate of the share of the query that lies in matches of at least `length` letters, where
/// chance gives none. It tries a few places of the query, in one quick reading of the target.
double related_share(const Pair& pair, Position length, const ForEach& for_each);

/// About how many cells begin a long run of matching ones because both texts have a repeat there,
/// by a sample of each. Tandem repeats make that the product of their lengths.
double repeated_cells(const Pair& pair);

}  // namespace klcf
