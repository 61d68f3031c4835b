#include "core/storage/store/digest.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace klcf {

Digest digest_of(const Text& text) {
  std::vector<Position> shape{static_cast<Position>(text.alphabet())};
  for (std::size_t i = 0; i < text.record_count(); ++i) shape.push_back(text.record(i).size());
  const XXH128_hash_t hash =
      XXH3_128bits_withSeed(text.data(), text.size(), checksum_of(std::as_bytes(std::span(shape))));
  return {hash.low64, hash.high64};
}

}  // namespace klcf
