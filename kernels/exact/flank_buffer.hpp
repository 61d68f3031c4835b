#pragma once

#include <algorithm>
#include <array>

#include "core/base/system/bisect.hpp"
#include "kernels/exact/flank_test.hpp"

namespace klcf::KLCF_BUILD {

/// The flanks of many small buckets, copied end to end so that whole vectors can test them.
class FlankBuffer {
 public:
  static constexpr Position capacity = 4096;

  /// Copies planes `First` to `End` - 1 of buckets from the front of the list, for as long as they
  /// fit. Returns how many buckets.
  template <std::size_t First, std::size_t End>
  std::size_t fill(const FlankPlanes& index, std::span<const Interval> buckets) {
    Position size = 0;
    std::size_t count = 0;
    for (;
         count < std::min(buckets.size(), max_buckets) && buckets[count].size() <= capacity - size;
         ++count) {
      const Interval bucket = buckets[count];
      buckets_[count] = {size, bucket.start};
      std::size_t i = 0;
      do {
        unroll<End - First>([&](auto p) {
          Shorts::load_unaligned(index[First + p] + bucket.start + i)
              .store_unaligned(&planes_[First + p][size + i]);
          // Words come in order, so the next word's neighbours mostly follow this one's.
          __builtin_prefetch(index[First + p] + bucket.start + i + 192);
        });
        i += Shorts::size;
      } while (i < bucket.size());
      size += bucket.size();
    }
    places_ = {0, size};
    bucket_count_ = count;
    return count;
  }

  [[nodiscard]] FlankPlanes planes() const {
    return tabulate<WordIndex::plane_count>([&](auto p) { return planes_[p].data(); });
  }
  [[nodiscard]] std::span<const Interval> as_one_bucket() const { return {&places_, 1}; }

  /// The index entry that was copied to a place.
  [[nodiscard]] Position entry_at(Position place) const {
    const Bucket& bucket =
        *(first_above(std::span(buckets_).first(bucket_count_), place, &Bucket::place) - 1);
    return bucket.entry + (place - bucket.place);
  }

 private:
  static constexpr std::size_t max_buckets = 512;
  struct Bucket {
    Position place;
    Position entry;
  };

  alignas(64) std::array<std::array<std::int16_t, capacity + WordIndex::slack>,
                         WordIndex::plane_count> planes_;
  std::array<Bucket, max_buckets> buckets_;
  Interval places_{0, 0};
  std::size_t bucket_count_ = 0;
};

}  // namespace klcf::KLCF_BUILD
