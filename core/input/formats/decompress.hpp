#pragma once

#include "core/base/system/byte_source.hpp"

namespace klcf {

/// Undoes gzip, bzip2, xz and zstd, told by their first bytes. Other input passes through.
/// Reading a cut or corrupt stream throws Error, and one that may be sound gets a warning.
Input decompressed(Input input, const Warn& warn = {});

/// Throws Error: the data in this format is damaged.
[[noreturn]] void throw_damaged(std::string_view label, std::string_view format, const char* cause);

}  // namespace klcf
