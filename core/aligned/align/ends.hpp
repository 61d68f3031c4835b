// The ends of an alignment that lie near the end of a record, or near a run of N.
#pragma once

#include "core/aligned/align/path.hpp"

namespace klcf {

/// There a local alignment is short of evidence, and errs both ways: it stops before a true
/// substitution, and it takes the letters beyond an indel for substitutions. This mends both.
void settle_ends(Path& path, const StrandPair& pair);

}  // namespace klcf
