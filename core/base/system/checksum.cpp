#include "core/base/system/checksum.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace klcf {

std::uint64_t checksum_of(std::span<const std::byte> bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace klcf
