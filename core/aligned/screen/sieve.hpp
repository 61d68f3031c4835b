#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "core/aligned/screen/sketch.hpp"
#include "klcf/identity.hpp"

namespace klcf {

/// What the words that two sketches share say of the pair.
struct Evidence {
  std::uint64_t weight = 0;
  bool is_diverged = false;  ///< Some word lies in homology as far gone as the threshold's.

  Evidence& operator+=(const Evidence& more) {
    weight += more.weight;
    is_diverged = is_diverged || more.is_diverged;
    return *this;
  }
};

/// The rule of the screen: how densely to sketch, and which pairs may come near the thresholds.
///
/// Sizes leave N out. A pair is judged at the limit of its smaller genome, where a pair at the
/// thresholds is expected to share enough words that it hardly ever shows none. A shared word
/// counts only if its flanks are too alike for chance. It counts for less the more alike they are,
/// since recent homology keeps more of its words: so a shared plasmid or transposon does not pass
/// for wide, old homology.
class Sieve {
 public:
  /// Nothing if the thresholds are too low for any screen.
  static std::optional<Sieve> of(const Thresholds& thresholds);

  /// Of the words.
  [[nodiscard]] Position weight() const { return weight_; }
  /// For a pair whose smaller genome has this size. It never rises with the size.
  [[nodiscard]] HashLimit limit(Position size) const;
  /// If not, a genome this small has too few words, and all its pairs must be aligned.
  [[nodiscard]] bool can_judge(Position size) const;
  /// For a sketch that is kept: it also serves most smaller genomes of the same kind.
  [[nodiscard]] HashLimit lasting_limit(Position size) const;

  [[nodiscard]] bool is_hit(FlankMismatches mismatches) const {
    return mismatches.left + mismatches.right <= most_mismatches_;
  }
  /// A word at the edge of an element has one clean side, so the cleaner side speaks for it.
  [[nodiscard]] Evidence evidence_of(FlankMismatches mismatches) const {
    return by_cleaner_side_[std::min(mismatches.left, mismatches.right)];
  }
  /// The weights that a pair needs. More evidence never fails what less has passed.
  struct Bar {
    double if_diverged;
    double otherwise;

    [[nodiscard]] bool is_met(const Evidence& evidence) const {
      return static_cast<double>(evidence.weight) >=
             (evidence.is_diverged ? if_diverged : otherwise);
    }
  };

  /// A pair also needs at least one hit.
  [[nodiscard]] Bar bar(Position size) const;

  /// Whether the words that two sketches share meet a bar.
  [[nodiscard]] bool passes(std::span<const SketchWord> first, std::span<const SketchWord> second,
                            Bar bar) const;

 private:
  /// `aligned` is a share of the smaller genome, and `identity` a share of its columns.
  Sieve(double identity, double aligned);

  Position weight_;
  std::uint32_t most_mismatches_;
  std::array<Evidence, flank_size + 1> by_cleaner_side_{};
  // For each letter of a genome at the thresholds, with every word sketched.
  double diverged_hits_ = 0;
  double hit_weight_ = 0;
};

}  // namespace klcf
