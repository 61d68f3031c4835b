// Distances between genomes. Part of <klcf/klcf.hpp>.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "klcf/genome.hpp"

namespace klcf {

enum class Metric : std::uint8_t {
  acs,      ///< The average common substring distance, from the mean matching statistic.
  jc,       ///< Substitutions per site, with the Jukes-Cantor correction. DNA only.
  ani,      ///< Percent identity. DNA only.
  log_acs,  ///< As acs, from the geometric mean of ms + 1, which a few long matches cannot sway.
};

/// Whether a metric is made from matching statistics. What is said of acs holds for both of those.
constexpr bool is_acs(Metric metric) { return metric == Metric::acs || metric == Metric::log_acs; }

/// What to measure on a pair.
struct Measure {
  Metric metric = Metric::acs;
  /// For acs: estimate it from this many positions of each genome. 0: use them all.
  std::size_t sample = 0;

  friend bool operator==(const Measure&, const Measure&) = default;
};

/// The result for one pair. Arrays hold the first genome's figure and then the second's. Fields
/// that the measure does not give are 0.
struct Distance {
  double value = 0;                           ///< NaN where it is undefined.
  std::array<double, 2> mean_lengths{};       ///< acs: the mean ms against the other genome.
  Position longest = 0;                       ///< acs: the lcf length; if sampled, a lower bound.
  double standard_error = 0;                  ///< Of a sampled value.
  std::array<double, 2> aligned_fractions{};  ///< jc and ani: of the letters that are not N.

  friend bool operator==(const Distance&, const Distance&) = default;
};

/// A value as a distance: ani becomes the share of columns that differ, and the others stay.
constexpr double as_distance(double value, Metric metric) {
  return metric == Metric::ani ? 1 - value / 100 : value;
}

/// The values of all pairs.
class DistanceMatrix {
 public:
  /// Every pair starts as NaN.
  explicit DistanceMatrix(std::vector<std::string> names, Metric metric = Metric::acs);

  [[nodiscard]] std::size_t size() const { return names_.size(); }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] Metric metric() const { return metric_; }

  /// Symmetric. The diagonal is 0, or 100 for ani.
  [[nodiscard]] double at(std::size_t i, std::size_t j) const;
  /// For i other than j.
  void set(std::size_t i, std::size_t j, double value);

 private:
  std::vector<std::string> names_;
  Metric metric_;
  std::vector<double> below_diagonal_;
};

/// The neighbour-joining tree, as one line of Newick. Throws Error, naming the pairs, on NaN.
std::string newick_tree(const DistanceMatrix& matrix);
/// The same with this many threads, where the other has all that the process may use.
std::string newick_tree(const DistanceMatrix& matrix, unsigned threads);

}  // namespace klcf
