#pragma once

#include <array>
#include <cstdint>

#include "core/base/sequence/text.hpp"
#include "core/base/system/checksum.hpp"

namespace klcf {

using Digest = std::array<std::uint64_t, 2>;

/// XXH3 of the alphabet, the records' lengths and the letters' codes: all that a distance depends
/// on, and nothing else. Stores hold it, so it and the codes must never change.
Digest digest_of(const Text& text);

}  // namespace klcf
