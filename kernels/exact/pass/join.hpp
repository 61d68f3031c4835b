// The join. Both texts are sorted by a spaced seed, and only the entries of one bucket meet. The
// seed's family is lossless, so its tiles together find every window.
#pragma once

#include <cstring>

#include "kernels/exact/pass/bucket_test.hpp"
#include "kernels/exact/pass/first_placement.hpp"

namespace klcf::KLCF_BUILD {

/// A join lists leads until it has this many, and then hands them over.
inline constexpr std::size_t handed_from = 512;
inline constexpr std::size_t most_listed = handed_from + Entries::most * Bits::size + 64;

/// `Taker` gets the leads. It is PassLeads or ProbeLeads.
template <std::size_t Words, class Taker>
class Join {
 public:
  Join(const JoinTile& tile, Taker& taker)
      : test_(tile.family, tile.family.seeds[tile.seed],
              in_pass ? BucketTest::Windows::all : BucketTest::Windows::one),
        passed_(Entries::most),
        taker_(taker) {}

  void run(const SeedBuckets<Words>& queries, const SeedBuckets<Words>& targets) {
    for (std::size_t key = 0; key < queries.count() && !taker_.gave_up(); ++key) {
      targets.for_each_block(key, [&](Entries theirs) {
        queries.for_each_block(key, [&](Entries ours) { meet(ours, theirs); });
      });
    }
    // Blanks fill the last vectors, and match nowhere.
    const std::size_t whole = divide_up(count_, 64) * 64;
    leads_.for_each_field([&](auto& field) { std::fill(&field[count_], &field[whole], 0); });
    for (auto& word : leads_.mismatches) std::fill(&word[count_], &word[whole], ~0U);
    count_ = whole;
    hand_over();
  }

 private:
  static constexpr bool in_pass = Taker::in_pass;

  /// A test takes as long for one lane as for all, so the smaller side gives the rows.
  void meet(Entries ours, Entries theirs) {
    if (taker_.gave_up()) return;
    if (in_pass && 3 * theirs.size + 48 < 2 * ours.size) {
      test_.run(theirs, ours, passed_);
      list(theirs, ours, leads_.there, leads_.here);
    } else {
      test_.run(ours, theirs, passed_);
      list(ours, theirs, leads_.here, leads_.there);
    }
  }

  using Leads = ListedLeads<Words, most_listed>;

  [[gnu::noinline]] void list(Entries rows, Entries lanes, typename Leads::Field& of_rows,
                              typename Leads::Field& of_lanes) {
    for (std::size_t round = 0; passed_.size() > 0; ++round) {
      if constexpr (!in_pass) {
        if (round == Taker::most_rounds) {
          return passed_.take_words(
              [&](std::uint32_t tag) { taker_.give_up_on(rows.addresses[tag / Bits::size]); });
        }
      }
      const std::size_t first = std::exchange(count_, count_ + passed_.size());
      Address* row_addresses = &of_rows[first];
      Address* lane_addresses = &of_lanes[first];
      Leads* leads = &leads_;
      passed_.take_round([&, first](std::size_t i, std::uint32_t tag, std::uint32_t bit) {
        const std::size_t row = tag / Bits::size;
        const std::size_t lane = tag % Bits::size * 64 + bit;
        unroll<Words>([&](auto w) {
          const ContextWord differences =
              rows.contexts[row * Words + w] ^ lanes.contexts[lane * Words + w];
          leads->mismatches[w][first + i] =
              static_cast<std::uint32_t>(differences | differences >> 32U);
        });
        row_addresses[i] = rows.addresses[row];
        lane_addresses[i] = lanes.addresses[lane];
      });
      if (count_ >= handed_from) hand_over();
    }
  }

  /// The taker gets a multiple of 64.
  [[gnu::noinline]] void hand_over() {
    const std::size_t whole = count_ / 64 * 64;
    taker_.take(leads_, whole);
    count_ -= whole;
    leads_.for_each_field(
        [&](auto& field) { std::memmove(field.data(), &field[whole], count_ * sizeof(field[0])); });
  }

  BucketTest test_;
  Leads leads_;
  std::size_t count_ = 0;
  SetBits passed_;
  Taker& taker_;
};

}  // namespace klcf::KLCF_BUILD
