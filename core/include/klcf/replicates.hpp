// The bootstrap of a distance matrix. Part of <klcf/klcf.hpp>.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace klcf {

/// Every pair's distance in each replicate. A call that is given one fills it.
///
/// Each genome is cut into up to 100 equal blocks, of at least 20 letters. A replicate draws them
/// with replacement, once for all the genome's partners. For snps the blocks are the reference's.
/// The draws follow from the genomes' letters alone.
class Replicates {
 public:
  explicit Replicates(std::size_t count) : count_(count) {}

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t genomes() const { return genomes_; }
  [[nodiscard]] static std::size_t bytes_for(std::size_t genomes, std::size_t count) {
    return genomes * genomes / 2 * count * sizeof(float);
  }

  /// Makes room for all pairs, as NaN. Throws Error if the machine has none.
  void reset(std::size_t genomes);
  /// Of two different genomes: a distance for each replicate, or NaN where it has none.
  [[nodiscard]] std::span<float> of(std::size_t i, std::size_t j);
  [[nodiscard]] std::span<const float> of(std::size_t i, std::size_t j) const;

 private:
  std::size_t count_;
  std::size_t genomes_ = 0;
  std::vector<float> values_;
};

}  // namespace klcf
