// The join of a pass. Both texts are sorted by a spaced seed, and only the entries of one bucket
// meet. The seed's family is lossless, so its tiles together find every window.
#pragma once

#include <memory>

#include "kernels/pass/bucket_test.hpp"
#include "kernels/pass/first_placement.hpp"
#include "kernels/pass/lead_follower.hpp"

namespace klcf::KLCF_BUILD {

class Join {
 public:
  Join(Pass& pass, const JoinTile& tile)
      : test_(tile.family, tile.family.seeds[tile.seed]),
        pass_(pass),
        first_placement_(tile.family, tile.seed),
        passed_(BucketTest::max_queries),
        follower_(pass, {&tile.query, &tile.target}, most_listed) {}

  void run(const SeedBuckets& queries, const SeedBuckets& targets) {
    for (std::size_t key = 0; key < queries.count(); ++key) {
      if (targets[key].size > 0) meet(queries[key], targets[key]);
    }
    // Blanks fill the last vectors, and match nowhere.
    const std::size_t whole = divide_up(count_, 64) * 64;
    std::fill(&mismatches_[count_], &mismatches_[whole], ~0U);
    std::fill(&here_[count_], &here_[whole], 0);
    std::fill(&there_[count_], &there_[whole], 0);
    count_ = whole;
    sift();
    follower_.flush();
  }

 private:
  using Bucket = SeedBuckets::Bucket;

  struct Bases {
    static constexpr std::size_t batch = 1024;

    [[nodiscard]] std::uint64_t mismatches(Place x, Place y) const {
      return query->at(x).differences(target->at(y)) & low_bits(BasePlanes::view);
    }
    [[gnu::always_inline]] void prefetch(Place x, Place y) const {
      query->prefetch(x);
      target->prefetch(y);
    }

    const BasePlanes* query;
    const BasePlanes* target;
  };

  void meet(Bucket queries, Bucket targets) {
    for (std::size_t t = 0; t < targets.size; t += BucketTest::max_targets) {
      test_.set_targets(targets.contexts + t, std::min(BucketTest::max_targets, targets.size - t));
      for (std::size_t q = 0; q < queries.size && !pass_.gave_up(); q += BucketTest::max_queries) {
        if (t == 0 || queries.size > BucketTest::max_queries) {
          test_.set_queries(queries.contexts + q,
                            std::min(BucketTest::max_queries, queries.size - q));
        }
        test_.run(passed_);
        list({queries.contexts + q, queries.places + q, 0},
             {targets.contexts + t, targets.places + t, 0});
      }
    }
  }

  void list(Bucket queries, Bucket targets) {
    while (passed_.size() > 0) {
      std::uint32_t* __restrict mismatches = &mismatches_[count_];
      Place* __restrict here = &here_[count_];
      Place* __restrict there = &there_[count_];
      count_ += passed_.size();
      passed_.take_round([&](std::size_t i, std::uint32_t tag, std::uint32_t bit) {
        const std::size_t query = tag / Bits::size;
        const std::size_t target = tag % Bits::size * 64 + bit;
        const Context differences = queries.contexts[query] ^ targets.contexts[target];
        mismatches[i] = static_cast<std::uint32_t>(differences | differences >> 32U);
        here[i] = queries.places[query];
        there[i] = targets.places[target];
      });
      if (count_ >= sifted_from) sift();
    }
  }

  /// Gives the follower what it needs of the listed leads, 64 at a time.
  [[gnu::noinline]] void sift() {
    const std::size_t whole = count_ / 64 * 64;
    std::int32_t* end = kept_.data();
    for (std::size_t first = 0; first < whole; first += 64) {
      end = compress(first_placement_.keeps(&mismatches_[first], &here_[first], &there_[first]),
                     static_cast<std::int32_t>(first), end);
    }
    const std::span kept(kept_.data(), end);
    follower_.add(kept.size(), [&](Place* __restrict here, Place* __restrict there) {
      for (std::size_t i = 0; i < kept.size(); ++i) {
        here[i] = here_[kept[i]];
        there[i] = there_[kept[i]];
      }
    });
    pass_.spend(whole / 4);
    count_ -= whole;
    for (auto* values : {&mismatches_, &here_, &there_}) {
      std::memmove(values->data(), values->data() + whole, count_ * sizeof(std::uint32_t));
    }
  }

  static constexpr std::size_t sifted_from = 512;
  static constexpr std::size_t most_listed =
      sifted_from + BucketTest::max_queries * Bits::size + 64;

  BucketTest test_;
  alignas(64) std::array<std::uint32_t, most_listed> mismatches_;
  alignas(64) std::array<Place, most_listed> here_;
  alignas(64) std::array<Place, most_listed> there_;
  std::array<std::int32_t, most_listed + 32> kept_;
  std::size_t count_ = 0;
  Pass& pass_;
  FirstPlacement first_placement_;
  SetBits passed_;
  LeadFollower<Bases> follower_;
};

inline void join_tile(Pass& pass, const JoinTile& tile) {
  if (pass.gave_up()) return;
  const SeedBuckets queries(tile.query, pass.query_borders, tile);
  const SeedBuckets targets(tile.target, pass.target_borders, tile);
  std::make_unique<Join>(pass, tile)->run(queries, targets);
}

}  // namespace klcf::KLCF_BUILD
