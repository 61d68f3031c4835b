#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/base/sequence/text.hpp"
#include "core/base/system/bisect.hpp"
#include "core/exact/index/words.hpp"

namespace klcf {

/// 64 letters, any of which may be N.
struct Letters {
  Planes planes;
  std::uint64_t unknown;

  /// Bit i is set where the i-th letters are both known, and differ.
  [[nodiscard]] std::uint64_t mismatches(const Letters& other) const {
    return planes.differences(other.planes) & ~(unknown | other.unknown);
  }
  /// Without the first few.
  [[nodiscard]] Letters operator>>(unsigned count) const {
    return {{planes.low >> count, planes.high >> count}, unknown >> count};
  }
};

/// DNA as bit planes: the forward strand from position 0, and then its reverse complement. Going
/// left from a place is going right from its mirror image, so no search needs two directions.
class DoubleStrand {
 public:
  enum Plane : std::uint8_t { low, high, unknown };
  /// This many letters can be read beyond both ends.
  static constexpr Position margin = 1024;
  /// A run of this many N ends a stretch, as a record's end does.
  static constexpr Position shortest_gap = 32;

  explicit DoubleStrand(const Text& text);

  static std::size_t bytes_for(std::size_t size) { return 3 * resident_size((size + margin) / 4); }

  /// Of one strand.
  [[nodiscard]] Position size() const { return size_; }
  [[nodiscard]] Position known_letters() const { return known_; }
  [[nodiscard]] bool has_unknown() const { return known_ < size_; }

  /// Of some letters of the forward strand.
  [[nodiscard]] Position known_letters(Interval span) const;
  [[nodiscard]] const Ambiguities& ambiguities() const { return ambiguities_; }
  /// The text that it was made from.
  [[nodiscard]] Text text() const;

  /// The same place between two letters, on the other strand.
  [[nodiscard]] Position mirror(Position p) const { return both_ - p; }
  [[nodiscard]] Interval mirror(Interval span) const {
    return {mirror(span.end), mirror(span.start)};
  }
  [[nodiscard]] bool is_reverse(Position p) const { return p >= both_ / 2; }
  [[nodiscard]] Interval on_forward(Interval span) const {
    return is_reverse(span.start) ? mirror(span) : span;
  }

  /// The parts of the forward strand's records between long runs of N. No alignment leaves one.
  [[nodiscard]] std::span<const Interval> stretches() const { return stretches_; }
  /// The one that holds a letter of either strand, as seen from that strand; or an empty one at p.
  [[nodiscard]] Interval stretch_at(Position p) const;

  /// As Text::bounds().
  [[nodiscard]] std::span<const Position> bounds() const { return bounds_; }
  /// For a letter of the forward strand.
  [[nodiscard]] std::uint32_t record_index(Position p) const {
    return static_cast<std::uint32_t>(first_above(bounds_, p) - bounds_.begin() - 1);
  }
  /// The record that holds a letter of either strand, as seen from that strand.
  [[nodiscard]] Interval record_at(Position p) const;
  /// Whether the stretch that ends at p ends in a run of N, rather than with its record.
  [[nodiscard]] bool is_masked_from(Position p) const { return p < record_at(p - 1).end; }

  /// The word of a plane that holds letter p, in its bit p % 64.
  [[nodiscard]] const std::uint64_t* word(Plane plane, std::int64_t p) const {
    return planes_[plane].data() + ((p + margin) >> 6U);
  }
  [[nodiscard]] std::uint64_t bits(Plane plane, std::int64_t p) const {
    return bits_from(word(plane, p)[0], word(plane, p)[1], p & 63U);
  }
  /// Quicker, but only the lowest 57 are there.
  [[nodiscard]] std::uint64_t few_bits(Plane plane, Position p) const {
    return eight_codes(reinterpret_cast<const Code*>(word(plane, 0)) + p / 8) >> p % 8;
  }
  [[nodiscard]] Planes planes_at(std::int64_t p) const { return {bits(low, p), bits(high, p)}; }
  [[nodiscard]] Letters at(std::int64_t p) const {
    return {planes_at(p), has_unknown() ? bits(unknown, p) : 0};
  }
  /// The 64 before p, as the other strand has them. Reading that would take as much cache again.
  [[nodiscard]] Letters before(std::int64_t p) const {
    const auto turned = [&](Plane plane) { return reversed_bits(bits(plane, p - 64)); };
    return {{~turned(low), ~turned(high)}, has_unknown() ? turned(unknown) : 0};
  }
  [[gnu::always_inline]] void prefetch(std::int64_t p) const {
    __builtin_prefetch(word(low, p));
    __builtin_prefetch(word(high, p));
  }

 private:
  static constexpr Position page = 4096;

  void find_stretches(const Text& text);

  Position size_;
  Position both_;
  Position known_;
  std::array<LargeVector<std::uint64_t>, 3> planes_;  // The last is empty if every letter is known.
  std::vector<Interval> stretches_;
  std::vector<Position> ended_before_;  // For each page of letters, how many stretches have ended.
  std::vector<Position> bounds_;
  Ambiguities ambiguities_;
};

}  // namespace klcf
