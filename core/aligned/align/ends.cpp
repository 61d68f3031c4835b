#include "core/aligned/align/ends.hpp"

#include <algorithm>
#include <bit>

namespace klcf {
namespace {

/// The last hit of a path, from the side of the genome whose stretch ends first.
class Tail {
 public:
  Tail(const Hit& hit, const StrandPair& pair)
      : Tail(hit.size(), {&pair.query, hit.end}, {&pair.target, hit.target_end()}) {}

  /// The size that the hit should have.
  [[nodiscard]] Position settled_size() const {
    if (room_ > aligner_parameters.end_columns) return size_;
    const Position seen = std::min(size_ - 1, longest_tail);
    const std::uint64_t wrong = mismatches(-std::int64_t{seen}) & low_bits(seen + room_);
    const bool is_masked = ending_.dna->is_masked_from(ending_.end + room_);
    const bool reaches = (ends_together_ || is_masked) && std::popcount(wrong >> seen) <= 2;
    const Position size = reaches ? size_ + room_ : size_;
    if (wrong == 0 || ends_together_ || (is_masked && resumes())) return size;
    for (std::uint64_t bits = wrong; bits != 0; bits &= bits - 1) {
      const Position before = size_ - seen + std::countr_zero(bits);
      if (before < size && has_indel_at(std::int64_t{before} - size_)) return before;
    }
    return size;
  }

 private:
  static constexpr Position longest_tail = 32;

  struct Side {
    const DoubleStrand* dna;
    Position end;  // Of the hit.

    [[nodiscard]] Position room() const { return dna->stretch_at(end - 1).end - end; }
    [[nodiscard]] Letters at(std::int64_t offset) const { return dna->at(end + offset); }
  };

  Tail(Position size, Side a, Side b) : size_(size), ending_(a), other_(b), room_(a.room()) {
    const Position theirs = b.room();
    ends_together_ = room_ == theirs;
    if (theirs < room_) std::swap(ending_, other_);
    room_ = std::min(room_, theirs);
  }

  /// Offsets count from the hit's end.
  [[nodiscard]] std::uint64_t mismatches(std::int64_t offset) const {
    return ending_.at(offset).mismatches(other_.at(offset));
  }

  /// Whether the diagonal goes on after the run of N, so that there was no indel.
  [[nodiscard]] bool resumes() const {
    const auto left_in = [](const Side& side) {
      return side.dna->record_at(side.end - 1).end - side.end;
    };
    const Position limit = std::min(left_in(ending_), left_in(other_));
    Position offset = room_;
    while (offset < limit && ~ending_.at(offset).unknown == 0) offset += 64;
    if (offset >= limit) return false;
    offset += std::countr_one(ending_.at(offset).unknown);
    if (offset + 64 > limit) return false;
    const int known = std::popcount(~(ending_.at(offset).unknown | other_.at(offset).unknown));
    return known >= 16 && 8 * std::popcount(mismatches(offset)) <= known;
  }

  /// Whether one short gap there would leave no mismatch up to the stretch's end.
  [[nodiscard]] bool has_indel_at(std::int64_t offset) const {
    constexpr Position least_after_insertion = 4;
    const auto letters = static_cast<Position>(room_ - offset);
    const Letters ours = ending_.at(offset);
    for (Position gap = 1; gap <= aligner_parameters.end_gap; ++gap) {
      if ((ours.mismatches(other_.at(offset + gap)) & low_bits(letters)) == 0) return true;
      if (gap + least_after_insertion <= letters &&
          ((ours >> gap).mismatches(other_.at(offset)) & low_bits(letters - gap)) == 0) {
        return true;
      }
    }
    return false;
  }

  Position size_;
  Side ending_;
  Side other_;
  Position room_;  // From the hit's end to the end of the nearer stretch.
  bool ends_together_;
};

}  // namespace

void settle_ends(Path& path, const StrandPair& pair) {
  Hit& last = path.back();
  last.end = last.start + Tail(last, pair).settled_size();
  Hit& first = path.front();
  const Position size = Tail(mirrored(first, pair), pair).settled_size();
  first = {first.end - size, first.end, first.target_end() - size};
}

}  // namespace klcf
