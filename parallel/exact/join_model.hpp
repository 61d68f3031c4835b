#pragma once

#include <vector>

#include "core/exact/pass/seed_family.hpp"
#include "kernels/kernels.hpp"

namespace klcf {

/// What the join is expected to take against one target, in nanoseconds on one core.
class JoinModel {
 public:
  /// `agreement` is the chance that a letter of the query equals one of the target.
  JoinModel(double target_size, double agreement, const Kernels& kernels);

  /// Of the tiles, for a query with this many entries for a seed.
  [[nodiscard]] Position prefix_letters(const SeedFamily& family, double entries) const;
  [[nodiscard]] double tile_bytes(const SeedFamily& family, double entries, Position prefix) const;

  /// Without the leads that it keeps. `repeated` cells pass every seed.
  [[nodiscard]] double pass(const SeedFamily& family, double query_size, Position prefix,
                            double repeated) const;

  struct Round {
    const SeedFamily* family;
    double sorting;  ///< The target, by every seed.
    double probe;    ///< Each, with its leads.
  };
  /// One for each family whose tiles a thread has room for, by length.
  [[nodiscard]] std::vector<Round> rounds(Position k) const;

 private:
  [[nodiscard]] double entry(std::size_t words, Position prefix) const;
  [[nodiscard]] double bucket(const SeedFamily& family) const;

  double size_;
  double agreement_;
  double lanes_;
  double operation_;
  double handling_;
  bool is_wide_;
};

/// One operation of a pass's counters.
double operation_cost(const Kernels& kernels);
/// Sorting entries, and listing and following leads, as a multiple of that with AVX-512.
double handling_factor(const Kernels& kernels);

/// The share of matching windows that do not just continue a match on their diagonal.
double first_share(Position length, Position k, double agreement);

}  // namespace klcf
