#pragma once

#include "core/base/sequence/alphabet.hpp"

namespace klcf {

/// The chance that two letters drawn from a composition agree in the bits of `mask`.
double agreement(const Histogram& composition, Code mask = 0xFF);

/// The chance of at most k mismatches in `length` columns that each agree with chance `agree`.
double chance_of_match(Position length, Position k, double agree);

/// The shortest length at which a window is expected to match at most `hits` of `places` unrelated
/// ones, when columns agree independently.
Position chance_length(Position k, double agree, double places, double hits);

}  // namespace klcf
