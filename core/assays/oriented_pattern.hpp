#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/sequence/alphabet.hpp"
#include "core/base/system/interval.hpp"
#include "klcf/patterns.hpp"

namespace klcf {

/// A pattern on one strand, as it lies along the genome's forward strand.
class OrientedPattern {
 public:
  /// The alphabet must have all the letters.
  OrientedPattern(std::size_t index, std::string_view letters, Alphabet alphabet, Strand strand,
                  const FindOptions& wanted);

  [[nodiscard]] std::size_t pattern() const { return pattern_; }
  [[nodiscard]] Strand strand() const { return strand_; }
  [[nodiscard]] Position size() const { return static_cast<Position>(wanted_.size()); }
  /// The letters that may mismatch.
  [[nodiscard]] Interval loose() const { return loose_; }

  /// How many codes match letter i. A wildcard of protein has none.
  [[nodiscard]] Position choices(Position i) const;
  [[nodiscard]] Code choice(Position i, Position which) const;

  /// Against a target's codes, if they are at most k and none is in an exact end.
  [[nodiscard]] std::optional<Position> mismatches(const Code* codes, Position k) const;
  /// Writes Site::letters, given the genome's.
  void spell(std::string_view letters, std::string& site) const;

 private:
  /// The BaseSet of one code. It has no shift, so that loops over it become vectors of bytes.
  static constexpr Code set_of(Code code) {
    return static_cast<Code>((code < 2 ? code + 1 : 0) | (code == 2 ? 4 : 0) | (code == 3 ? 8 : 0));
  }
  [[nodiscard]] bool accepts(Position i, Code code) const {
    return alphabet_ == Alphabet::dna ? (wanted_[i] & set_of(code)) != 0 : wanted_[i] == code;
  }
  /// How many of these letters do not accept their code.
  [[nodiscard]] Position refusals(const Code* codes, Interval letters) const;

  std::size_t pattern_;
  Alphabet alphabet_;
  Strand strand_;
  Interval loose_{};
  std::vector<Code> wanted_;  // For DNA a BaseSet, and else the code.
};

}  // namespace klcf
