// The text formats of align.
#pragma once

#include "core/io/pages.hpp"
#include "klcf/alignment.hpp"

namespace klcf {

/// A row for each block, with the first genome as the query.
void write_paf(const GenomeAlignment& alignment, const Genome& first, const Genome& second,
               const TextSink& out);
void write_unaligned(const GenomeAlignment& alignment, const Genome& first, const Genome& second,
                     const TextSink& out);

}  // namespace klcf
