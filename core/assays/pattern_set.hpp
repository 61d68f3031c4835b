#pragma once

#include <limits>
#include <span>
#include <vector>

#include "core/assays/oriented_pattern.hpp"
#include "core/exact/search/goal.hpp"
#include "klcf/options.hpp"

namespace klcf {

/// The patterns of a search, checked, on each strand, and with their cores as queries.
class PatternSet {
 public:
  /// The cores that allow one number of mismatches. Each spelling is a record of the text.
  struct Group {
    struct Origin {
      std::uint32_t oriented;  ///< An index into oriented().
      Position offset;         ///< Of the core in it.
    };
    Position k;
    Band lengths;
    Text text;
    std::vector<Origin> origins;
  };

  static constexpr std::size_t all = std::numeric_limits<std::size_t>::max();

  /// The exact ends hold for the first `constrained` patterns. Throws Error on a pattern that is
  /// empty, or has a letter that the alphabet lacks.
  PatternSet(const std::vector<Pattern>& patterns, Alphabet alphabet, const Options& options,
             const FindOptions& wanted, std::size_t constrained = all);

  [[nodiscard]] Alphabet alphabet() const { return alphabet_; }
  [[nodiscard]] Position k() const { return k_; }
  [[nodiscard]] Position longest() const { return longest_; }
  /// By pattern and strand.
  [[nodiscard]] std::span<const OrientedPattern> oriented() const { return oriented_; }
  [[nodiscard]] std::span<const Group> groups() const { return groups_; }
  /// Those that have no core, and are tried at every place.
  [[nodiscard]] std::span<const std::uint32_t> coreless() const { return coreless_; }
  /// The sites that chance gives for each letter of a genome.
  [[nodiscard]] double density() const { return density_; }

 private:
  Alphabet alphabet_;
  Position k_ = 0;
  Position longest_ = 1;
  std::vector<OrientedPattern> oriented_;
  std::vector<Group> groups_;
  std::vector<std::uint32_t> coreless_;
  double density_ = 0;
};

}  // namespace klcf
