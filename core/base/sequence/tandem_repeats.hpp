#pragma once

#include <span>
#include <vector>

#include "core/base/sequence/alphabet.hpp"
#include "core/base/system/for_each.hpp"

namespace klcf {

/// The long, exact tandem repeats of a text, poly-A among them. Two such repeats match on a great
/// many diagonals, and walking each diagonal letter by letter would take quadratic time.
class TandemRepeats {
 public:
  static constexpr Position max_period = 256;

  TandemRepeats() = default;
  TandemRepeats(std::span<const Code> codes, const ForEach& for_each);

  /// Given that the max_period letters from `here` equal those from `there` in the other text:
  /// positions of this text around them that are sure to match too, or an empty interval.
  [[nodiscard]] Interval agreement(Position here, const TandemRepeats& other, Position there) const;

 private:
  struct Repeat {
    Interval span;
    Position period;
  };
  [[nodiscard]] const Repeat* covering(Position start) const;

  std::vector<Repeat> repeats_;
};

}  // namespace klcf
