#pragma once

#include "core/io/byte_source.hpp"

namespace klcf {

/// Undoes gzip, bzip2, xz and zstd, told by their first bytes. Other input passes through.
/// Reading a cut or corrupt stream throws Error.
Input decompressed(Input input);

}  // namespace klcf
