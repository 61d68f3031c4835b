// Section 4 of the paper: three ways to walk diagonals.
#pragma once

#include "core/exact/paper/row_tile.hpp"
#include "core/exact/suffix/lce_index.hpp"

namespace klcf {

/// Figure 1: one step a cell, with a queue of the last k mismatches.
void walk_scalar(RowTile& tile, Interval diagonals);

/// No queue: the oldest mismatch is found again by a second scan.
void walk_constant_space(RowTile& tile, Interval diagonals);

/// One step a mismatch. `index` is lce_index_of(tile.pair()).
void walk_lce(RowTile& tile, Interval diagonals, const LceIndex& index);

/// Indexes the query's letters followed by the target's.
LceIndex lce_index_of(const Pair& pair);

}  // namespace klcf
