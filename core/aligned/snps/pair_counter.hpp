#pragma once

#include <limits>
#include <optional>

#include "core/aligned/snps/cohort.hpp"
#include "core/aligned/snps/tracts.hpp"
#include "core/dist/blocks.hpp"

namespace klcf {

/// Counts the SNPs of pairs by the cohort's rule: tracts, a spacing or neither. For one thread.
class PairCounter {
 public:
  static constexpr std::size_t no_limit = std::numeric_limits<std::size_t>::max();

  explicit PairCounter(const Cohort& cohort) : cohort_(cohort) {}

  SnpDistance count(std::size_t first, std::size_t second);
  /// Nothing if the pair has more snps.
  std::optional<SnpDistance> within(std::size_t first, std::size_t second, std::size_t most);
  std::vector<Tract> tracts(std::size_t first, std::size_t second);
  /// The snps that count() gives, by the reference's blocks, as one series.
  BlockSums by_block(std::size_t first, std::size_t second);

  /// Whether the last pair kept SNPs because the spacing would cover too much of it.
  [[nodiscard]] bool was_too_dense() const { return was_too_dense_; }

 private:
  SnpDistance outside_tracts(const Calls& first, const Calls& second);
  SnpDistance spaced(const Calls& first, const Calls& second);
  [[nodiscard]] Position sites_of(const Calls& first, const Calls& second) const {
    return SiteCursor(first, second).sites_before(cohort_.reference.size());
  }

  const Cohort& cohort_;
  TractFinder finder_;
  std::vector<DifferingSite> differences_;  // These three are of the last pair.
  std::span<const Interval> tracts_;
  bool was_too_dense_ = false;
};

}  // namespace klcf
