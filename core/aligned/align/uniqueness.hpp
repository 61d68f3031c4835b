#pragma once

#include "core/aligned/align/one_to_one.hpp"

namespace klcf {

/// Decides which blocks are uniquely aligned, and which of their ends are ragged.
void mark_unique_blocks(std::span<OneToOneBlock> blocks, const PreparedGenome& query,
                        const PreparedGenome& target);

}  // namespace klcf
