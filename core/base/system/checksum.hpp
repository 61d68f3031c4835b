#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace klcf {

/// XXH3. Stores and packs hold it, so it must never change.
std::uint64_t checksum_of(std::span<const std::byte> bytes, std::uint64_t seed = 0);

}  // namespace klcf
