// Tracts: runs of a pair's differences that are too dense for chance, at the pair's own rate
// elsewhere. Recombination and faults of assembly leave them. docs/algorithms.md has the method.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/system/interval.hpp"

namespace klcf {

/// Neither tracts nor a spacing may take more than one part in this many of a pair's sites. Without
/// a limit, the more a pair differs, the fewer SNPs it would keep.
inline constexpr Position dropped_parts = 4;

/// A site at which a pair differs.
struct DifferingSite {
  Position position;
  Position site;  ///< How many sites come before it.
  std::uint32_t record;
};

/// It keeps its buffers from pair to pair.
class TractFinder {
 public:
  /// Returns the tracts in order, each as indexes into the differences. They last until the next
  /// call.
  std::span<const Interval> find(std::span<const DifferingSite> differences, Position sites);

 private:
  void merge_dense(std::span<const DifferingSite> differences, double rate, double fold);

  std::vector<Interval> events_;  // Each is a lone difference or a tract.
  std::vector<Interval> tracts_;
};

/// The sites from a tract's first difference to its last.
inline Position sites_in(Interval tract, std::span<const DifferingSite> differences) {
  return differences[tract.end - 1].site - differences[tract.start].site + 1;
}

}  // namespace klcf
