#pragma once

#include <array>

#include "core/index/seed_plans.hpp"
#include "core/index/word_index.hpp"
#include "kernels/simd/lanes.hpp"

namespace klcf::KLCF_BUILD {

/// A lookup's own flanks, to hold against the entries'.
struct Question {
  Position position;
  const Piece* piece;
  Flank left;
  Flank right;
};

/// The flanks of many small buckets, copied end to end so that whole vectors can test them.
class FlankBuffer {
 public:
  static constexpr Position capacity = 4096;

  explicit FlankBuffer(const WordIndex& index) : index_(index) {}

  [[nodiscard]] Position room() const {
    return bucket_count_ == max_buckets ? 0 : capacity - size_;
  }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  void clear() { size_ = bucket_count_ = 0; }

  void append(Interval entries) {
    buckets_[bucket_count_++] = {size_, entries.start};
    std::array<const std::int16_t*, WordIndex::plane_count> from{};
    unroll<WordIndex::plane_count>([&](auto p) {
      from[p] = reinterpret_cast<const std::int16_t*>(index_.plane(p)) + entries.start;
    });
    const Position at = size_;
    Position i = 0;
    do {
      unroll<WordIndex::plane_count>([&](auto p) {
        Shorts::load_unaligned(from[p] + i).store_unaligned(&planes_[p][at + i]);
      });
      i += Shorts::size;
    } while (i < entries.size());
    size_ = at + entries.size();
  }

  /// Visits the index entries whose masked flanks differ from the question's in at most `budget`
  /// letters.
  template <class Visit>
  void search(const Question& question, int budget, Visit visit) const {
    const Side left(planes_[WordIndex::left_low], planes_[WordIndex::left_high], question.left,
                    question.piece->left_mask);
    const Side right(planes_[WordIndex::right_low], planes_[WordIndex::right_high], question.right,
                     question.piece->right_mask);
    if (question.piece->left_mask == 0) {
      scan(right, budget, visit);
    } else if (question.piece->right_mask == 0) {
      scan(left, budget, visit);
    } else {
      scan([&](std::size_t i) { return left(i) + right(i); }, budget, visit);
    }
  }

 private:
  static constexpr Position max_buckets = 512;
  static constexpr std::size_t block = 4 * Shorts::size;
  using Plane = std::array<std::int16_t, capacity + block>;

  /// Counts the mismatches in one flank, for a vector of entries.
  class Side {
   public:
    Side(const Plane& lows, const Plane& highs, Flank flank, std::uint16_t mask)
        : lows_(lows.data()),
          highs_(highs.data()),
          low_(static_cast<std::int16_t>(flank.low)),
          high_(static_cast<std::int16_t>(flank.high)),
          mask_(static_cast<std::int16_t>(mask)) {}

    Shorts operator()(std::size_t i) const {
      const Shorts differs =
          ternary(Shorts::load_aligned(lows_ + i) ^ low_, high_, Shorts::load_aligned(highs_ + i),
                  [](auto low_differs, auto a, auto b) { return low_differs | (a ^ b); });
      return popcount(differs & mask_);
    }

   private:
    const std::int16_t* lows_;
    const std::int16_t* highs_;
    Shorts low_;
    Shorts high_;
    Shorts mask_;
  };

  template <class Count, class Visit>
  void scan(const Count& mismatches, int budget, Visit& visit) const {
    const Shorts over(static_cast<std::int16_t>(budget + 1));
    const std::size_t size = size_;
    const auto report = [&](std::size_t i, std::uint64_t lanes) {
      for_each_bit(lanes, [&](Position lane) { visit(entry_at(static_cast<Position>(i) + lane)); });
    };
    std::size_t i = 0;
    for (; i + block <= size; i += block) {
      std::array<Shorts, 4> counts;
      unroll<4>([&](auto v) { counts[v] = mismatches(i + v * Shorts::size); });
      if (!any(min(min(counts[0], counts[1]), min(counts[2], counts[3])) < over)) continue;
      const auto pair = [&](std::size_t v) {
        return bits_of(counts[v] < over) | bits_of(counts[v + 1] < over) << Shorts::size;
      };
      const std::uint64_t back = pair(2);
      report(i, pair(0));
      report(i + 2 * Shorts::size, back);
    }
    for (; i < size; i += Shorts::size) {
      report(i, bits_of(mismatches(i) < over) & low_bits(size - i));
    }
  }

  [[nodiscard]] Position entry_at(Position place) const {
    const Bucket* bucket = buckets_.data();
    for (Position count = bucket_count_; count > 1; count -= count / 2) {
      bucket += bucket[count / 2].place <= place ? count / 2 : 0;
    }
    return bucket->entry + (place - bucket->place);
  }

  struct Bucket {
    Position place;
    Position entry;
  };

  alignas(64) std::array<Plane, WordIndex::plane_count> planes_;
  std::array<Bucket, max_buckets> buckets_;
  const WordIndex& index_;
  Position size_ = 0;
  Position bucket_count_ = 0;
};

}  // namespace klcf::KLCF_BUILD
