// Section 5 of the paper: the longest common substring with one mismatch, from suffix trees.
#pragma once

#include "core/exact/suffix/joined_text.hpp"

namespace klcf {

/// The best match of two blocks by the tie rule, less its mismatch count; or no match, if the best
/// is shorter than `floor`. For N letters in all it takes O(N log N) time and O(N) memory.
Match longest_with_one_mismatch(const Substring& first, const Substring& second, Position floor);

}  // namespace klcf
