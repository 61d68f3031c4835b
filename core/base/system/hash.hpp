#pragma once

#include <cstdint>

namespace klcf {

/// A bijection whose values look random, the same on every platform (SplitMix64's finalizer).
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ x >> 30U) * 0xBF58476D1CE4E5B9;
  x = (x ^ x >> 27U) * 0x94D049BB133111EB;
  return x ^ x >> 31U;
}

}  // namespace klcf
