#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "core/base/sequence/alphabet.hpp"
#include "core/base/sequence/ambiguities.hpp"
#include "core/base/sequence/tandem_repeats.hpp"
#include "core/base/system/bisect.hpp"
#include "core/base/system/interval.hpp"
#include "core/base/system/large_vector.hpp"

namespace klcf {

/// The codes of a list of records, end to end, with what the engines need to know about them.
class Text {
 public:
  /// This many codes before the first letter and after the last can be read. Those after it
  /// repeat the text from its start, so that a sweep can treat the text as a circle.
  static constexpr Position margin = 512;

  /// `codes` holds `margin` spare codes and then the letters. `bounds` holds 0 and then each
  /// record's end.
  Text(Alphabet alphabet, LargeVector<Code> codes, std::vector<Position> bounds,
       const ForEach& for_each = in_order, Ambiguities ambiguities = {});

  [[nodiscard]] Alphabet alphabet() const { return alphabet_; }
  [[nodiscard]] Position size() const { return bounds_.back(); }
  [[nodiscard]] const Code* data() const { return codes_.data() + margin; }
  [[nodiscard]] std::span<const Code> codes() const { return {data(), size()}; }

  [[nodiscard]] std::span<const Position> bounds() const { return bounds_; }
  [[nodiscard]] std::size_t record_count() const { return bounds_.size() - 1; }
  [[nodiscard]] Interval record(std::size_t index) const {
    return {bounds_[index], bounds_[index + 1]};
  }
  [[nodiscard]] std::size_t record_index(Position p) const {
    const std::span starts = bounds().first(std::max<std::size_t>(record_count(), 1));
    return static_cast<std::size_t>(first_above(starts, p) - starts.begin() - 1);
  }
  [[nodiscard]] Interval record_at(Position p) const { return record(record_index(p)); }
  /// Calls visit(index, positions) on each record that has some of these positions.
  template <class Visit>
  void for_each_record(Interval positions, Visit visit) const {
    for (std::size_t r = record_index(positions.start); positions.size() > 0; ++r) {
      const Interval mine = overlap(positions, record(r));
      if (mine.size() > 0) visit(r, mine);
      positions.start = mine.end;
    }
  }
  [[nodiscard]] Position longest_record() const { return longest_record_; }

  [[nodiscard]] const TandemRepeats& repeats() const { return repeats_; }
  [[nodiscard]] const Ambiguities& ambiguities() const { return ambiguities_; }
  /// Some of the letters, with their IUPAC codes.
  [[nodiscard]] std::string spelling(Interval positions) const;

 private:
  Alphabet alphabet_;
  LargeVector<Code> codes_;
  std::vector<Position> bounds_;
  Position longest_record_ = 0;
  TandemRepeats repeats_;
  Ambiguities ambiguities_;
};

/// Codes for a Text of `letters` letters, with room for both margins.
LargeVector<Code> allocate_codes(std::size_t letters);

}  // namespace klcf
