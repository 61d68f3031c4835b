// A genome as its differences from a reference. Positions are the reference's, counted as
// Record::offset is.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/aligned/align/cigar.hpp"
#include "core/aligned/align/double_strand.hpp"
#include "core/base/sequence/interval_set.hpp"

namespace klcf {

/// A substitution, or an indel after the letter at its position, as in VCF.
class Variant {
 public:
  static Variant substitution(Position p, char letter) {
    return {p, static_cast<std::uint32_t>(letter)};
  }
  static Variant deletion(Interval lost) { return {lost.start - 1, first_indel + 2 * lost.size()}; }
  static Variant insertion(Position before, std::uint32_t hash) {
    return {before - 1, hash | first_indel | 1U};
  }

  [[nodiscard]] Position position() const { return position_; }
  [[nodiscard]] bool is_substitution() const { return allele_ < first_indel; }
  [[nodiscard]] char letter() const { return static_cast<char>(allele_); }
  /// The reference's letters that it changes. An insertion has none.
  [[nodiscard]] Interval letters() const {
    if (is_substitution()) return {position_, position_ + 1};
    return {position_ + 1, position_ + 1 + (allele_ % 2 == 0 ? (allele_ - first_indel) / 2 : 0)};
  }

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implicit 0 for a pointer.
  friend auto operator<=>(const Variant&, const Variant&) = default;

 private:
  static constexpr std::uint32_t first_indel = 256;

  Variant(Position position, std::uint32_t allele) : position_(position), allele_(allele) {}

  Position position_;
  std::uint32_t allele_;  // A letter; or from first_indel, an even length or an odd hash.
};

/// All or some of a genome's calls. Both lists are sorted, and every variant is at a call.
struct CallsView {
  std::span<const Variant> variants;
  std::span<const Interval> uncalled;

  /// What bears on some positions.
  [[nodiscard]] CallsView around(Interval window) const;
};

/// A position that would be a call, but has an IUPAC code for two bases.
struct TwoBases {
  Position position;
  std::array<char, 2> bases;
};

struct Calls {
  std::vector<Variant> variants{};
  std::vector<Interval> uncalled{};
  Position count = 0;
  std::vector<TwoBases> codes{};

  [[nodiscard]] CallsView view() const { return {variants, uncalled}; }
  [[nodiscard]] std::size_t bytes() const {
    return sizeof(Calls) + variants.size() * sizeof(Variant) + uncalled.size() * sizeof(Interval) +
           codes.size() * sizeof(TwoBases);
  }
};

/// Says whether a genome has a call, at positions that never fall.
class CallCursor {
 public:
  explicit CallCursor(std::span<const Interval> uncalled) : ahead_(uncalled) {}

  bool has_call(Position p) {
    while (!ahead_.empty() && ahead_.front().end <= p) ahead_ = ahead_.subspan(1);
    return ahead_.empty() || p < ahead_.front().start;
  }

 private:
  std::span<const Interval> ahead_;
};

/// Gives a genome's letters, at positions that never fall.
class LetterCursor {
 public:
  explicit LetterCursor(CallsView calls) : ahead_(calls.variants), calls_(calls.uncalled) {}

  /// N for no call, and `baseline` where the genome has no substitution.
  char letter(Position p, char baseline) {
    while (!ahead_.empty() && ahead_[0].position() < p) ahead_ = ahead_.subspan(1);
    if (!ahead_.empty() && ahead_[0].position() == p && ahead_[0].is_substitution()) {
      return ahead_[0].letter();
    }
    return calls_.has_call(p) ? baseline : 'N';
  }

 private:
  std::span<const Variant> ahead_;
  CallCursor calls_;
};

/// The positions of a reference that may have a call.
struct Callable {
  const DoubleStrand& reference;
  Position trim_ends;
  const IntervalSet& masked;
};

/// From the blocks of a genome, first, with the reference. Where the genome has a part of the
/// reference more than once, it has a call if the copies agree.
Calls calls_of(std::span<const AlignedBlock> blocks, std::span<const DuplicatedBlock> duplicated,
               const DoubleStrand& genome, const Callable& callable);

/// The same genome as differences from a relative, which it has far fewer of than from a distant
/// reference. Two genomes differ at the same places as before.
Calls rebased(Calls genome, std::span<const Variant> relative, const DoubleStrand& reference);

}  // namespace klcf
