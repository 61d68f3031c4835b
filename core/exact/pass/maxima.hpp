#pragma once

#include <array>
#include <mutex>
#include <vector>

#include "core/exact/pass/addresses.hpp"
#include "core/exact/search/statistics.hpp"

namespace klcf {

/// Match lengths from the consecutive starts of one lead. The highest means "at least that".
using LeadLengths = std::array<std::uint8_t, lead_starts>;

/// For each position of a text, the longest match so far that starts there: a byte for each, which
/// a lead raises with one vector maximum, and a list of the few that outgrow it.
class Maxima {
 public:
  static constexpr Position longest_in_byte = 255;

  /// If it is `shared`, threads may raise it at once.
  Maxima(Position size, bool shared, const ForEach& for_each);

  void raise(std::span<const Address> addresses, std::span<const LeadLengths> lengths);
  void raise(Interval long_match);
  /// Ends the raising. If the text is two strands, the reverse one's matches go to their addresses
  /// on the forward one, which is all that remains.
  void close(Position strand_size, const ForEach& for_each);

  /// What is known of the starts.
  struct Survey {
    LengthTotals settled;        ///< Over the starts that have a match of some length.
    std::vector<Position> open;  ///< The others,
    std::vector<Position> ends;  ///< and how far the matches so far reach from each.
  };
  [[nodiscard]] Survey survey(Position settled_from, const ForEach& for_each) const;
  /// Takes the true ends of open starts.
  void settle(std::span<const Position> starts, std::span<const Position> ends);
  /// The matches above k letters that start in `starts`, or that reach into them.
  [[nodiscard]] Staircase steps(Interval starts, Position k) const;

 private:
  [[nodiscard]] const std::uint8_t* by_position() const { return bytes_.data() + first_address; }
  /// The furthest end of the matches in bytes that start before a position, or that position.
  [[nodiscard]] Position reach_at(Position start) const;
  [[nodiscard]] Survey survey(Interval starts, Position settled_from) const;
  void prefetch(Address address) const;
  void raise_one(Address address, const LeadLengths& lengths);
  void raise_by_region(std::span<const Address> addresses, std::span<const LeadLengths> lengths);

  Position size_;
  LargeVector<std::uint8_t> bytes_;  // By address.
  unsigned region_bits_;
  std::vector<std::mutex> regions_;  // None unless it is shared.
  std::mutex long_mutex_;
  Hits long_matches_;
  Staircase long_steps_;
};

}  // namespace klcf
