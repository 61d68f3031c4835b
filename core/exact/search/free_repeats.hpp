// Any k letters match any others, so such matches are taken for granted and put at the first place
// that has room. For a genome against itself, that place may be the letters' own.
#pragma once

#include <optional>

#include "core/base/sequence/text.hpp"
#include "klcf/options.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// The first other place with room for `length` letters, in the order of ties.
std::optional<Location> other_place(const Text& text, Strands strands, Location own,
                                    Position length);

/// As best_free_match.
Match best_free_repeat(const Text& text, const Options& options);

/// Moves each such witness to another place, and shortens the match that has none.
void mend_free_repeats(const Text& text, const Options& options, const StatisticsOptions& wanted,
                       MatchingStatistics& statistics);

}  // namespace klcf
