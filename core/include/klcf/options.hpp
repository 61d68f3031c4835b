// What a caller can choose. Part of <klcf/klcf.hpp>.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

namespace klcf {

/// Which strands of the second input are searched. Only DNA has two.
enum class Strands : std::uint8_t { both, forward };

/// Every engine gives the same answer; they differ in time and memory.
enum class Engine : std::uint8_t {
  automatic,
  scalar,
  constant_space,
  lce,
  suffix_tree,  ///< Only for longest_match with one mismatch.
  queue,
  bitslice,
  seed,
  /// These two take all of a pair's statistics from one pass. What they cannot do, such as lcf or a
  /// k beyond their reach, goes as with `automatic`.
  sweep,
  join,
};

/// A vector instruction set.
enum class Isa : std::uint8_t { automatic, sse2, avx2, avx512, neon };

/// How the library talks to its caller. Each callback is optional, and may run on any thread.
struct Observer {
  /// The share of the work that is done, from 0 to 1. Calls never overlap.
  std::function<void(double)> progress{};
  /// Polled many times a second, by several threads at once. True ends the call with Cancelled.
  std::function<bool()> cancelled{};
  /// Something that the user should know. Calls never overlap.
  std::function<void(std::string_view)> warning{};
  /// Which engines were picked, and why. Calls never overlap.
  std::function<void(std::string_view)> note{};
};

struct Options {
  /// k, the most mismatches in a match.
  std::size_t mismatches = 5;
  Strands strands = Strands::both;
  Engine engine = Engine::automatic;
  Isa isa = Isa::automatic;
  /// 0: the cores that this process may use.
  unsigned threads = 0;
  Observer observer{};
};

/// Which matching statistics are wanted.
struct StatisticsOptions {
  /// The longest match that ends at each position, rather than the one that starts there.
  bool suffix = false;
  /// Also find where each match lies in the target.
  bool witness = false;
  /// Lengths below this are reported as 0, which is far cheaper than finding them.
  std::size_t min_length = 0;
};

}  // namespace klcf
