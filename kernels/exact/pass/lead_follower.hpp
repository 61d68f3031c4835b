#pragma once

#include <utility>

#include "core/exact/pass/pass.hpp"
#include "kernels/base/bit_list.hpp"
#include "kernels/exact/diagonal.hpp"

namespace klcf::KLCF_BUILD {

/// Measures the matches from all the starts of a lead at once, and raises both genomes' maxima by
/// them. Only long matches and Borders take a branch.
///
/// `Letters` gives the mismatches from two addresses, and can prefetch them.
template <class Letters>
class LeadFollower {
 public:
  /// add() takes up to `burst` leads at a time.
  LeadFollower(Pass& pass, Letters letters, std::size_t burst)
      : pass_(pass),
        letters_(letters),
        enough_(pass.shared ? 16 * Letters::batch : Letters::batch),
        here_(enough_ + burst + ahead + 1),
        there_(here_.size()),
        lengths_(here_.size()) {}

  /// Calls fill(here, there), which writes the marked addresses of some leads, and returns how
  /// many.
  template <class Fill>
  [[gnu::always_inline]] void add(Fill fill) {
    count_ += fill(&here_[count_], &there_[count_]);
    if (count_ >= enough_) flush();
  }

  [[gnu::noinline]] void flush() {
    if (pass_.pair.is_self) drop_main_diagonal();
    std::fill_n(&here_[count_], ahead, first_address);
    std::fill_n(&there_[count_], ahead, first_address);
    const Position skipped = Pass::columns_skipped(pass_.length);
    unroll<3>([&](auto words) {
      if (divide_up(skipped, 64) == words) measure<words>(skipped);
    });
    const std::span lengths(lengths_.data(), count_);
    pass_.of_query.raise({here_.data(), count_}, lengths);
    if (pass_.of_target) pass_.of_target->raise({there_.data(), count_}, lengths);
    pass_.spend(std::exchange(count_, 0) + std::exchange(toil_, 0));
  }

 private:
  /// Leads are measured in groups, so that the stores of one list land before it is read.
  static constexpr std::size_t group = BitList::is_in_memory ? 8 : 1;
  static constexpr std::size_t ahead = 32;

  void drop_main_diagonal() {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count_; ++i) {
      here_[kept] = here_[i];
      there_[kept] = there_[i];
      kept += ((here_[i] ^ there_[i]) & ~near_border) != 0 ? 1 : 0;
    }
    count_ = kept;
  }

  /// The skipped columns take this many words.
  template <std::size_t Words>
  void measure(Position skipped) {
    const Letters letters = letters_;
    const Address* here = here_.data();
    const Address* there = there_.data();
    LeadLengths* lengths = lengths_.data();
    const auto k = static_cast<int>(pass_.pair.k);
    std::array<BitList, group> lists;
    std::array<std::uint32_t, group> heads{};
    std::array<int, group> spare{};  // The listed mismatches that a match from the first start has.
    for (std::size_t first = 0, count = count_; first < count; first += group) {
      unsigned slow = 0;
      unroll<group>([&](auto g) {
        const std::size_t i = first + g;
        letters.prefetch(here[i + ahead - group] & ~near_border,
                         there[i + ahead - group] & ~near_border);
        const Address x = here[i] & ~near_border;
        const Address y = there[i] & ~near_border;
        const std::uint64_t head = letters.mismatches(x, y);
        const std::uint64_t listed =
            Words > 0 ? letters.mismatches(x + skipped, y + skipped) : head;
        heads[g] = static_cast<std::uint32_t>(head & low_bits(lead_starts - 1));
        spare[g] = k;
        unroll<Words>([&](auto w) {
          const std::uint64_t word = w == 0 ? head : letters.mismatches(x + 64 * w, y + 64 * w);
          spare[g] -= std::popcount(w + 1 < Words ? word : word & low_bits(skipped - 64 * w));
        });
        lists[g].assign(listed, static_cast<std::uint8_t>(skipped));
        const bool ends_in_view = std::popcount(listed) > spare[g] + std::popcount(heads[g]);
        slow |= ((here[i] | there[i]) >> 31U | (ends_in_view ? 0U : 1U)) << g;
      });
      unroll<group>([&](auto g) { lengths[first + g] = lists[g].distances(heads[g], spare[g]); });
      if (slow == 0) [[likely]] {
        continue;
      }
      for_each_bit(slow & low_bits(count - first), [&](Position g) { measure_slowly(first + g); });
    }
  }

  [[gnu::noinline]] void measure_slowly(std::size_t lead) {
    const Pair& pair = pass_.pair;
    const std::int64_t x = std::int64_t{here_[lead] &= ~near_border} - first_address;
    const std::int64_t y = std::int64_t{there_[lead] &= ~near_border} - first_address;
    lengths_[lead] = {};
    const std::int64_t starts =
        std::min<std::int64_t>({lead_starts, pair.query.size() - x, pair.target.size() - y});
    for (std::int64_t s = std::max<std::int64_t>({0, -x, -y}); s < starts;) {
      const auto start = static_cast<Position>(x + s);
      const Diagonal diagonal(pair, pair.query.record_at(start), start,
                              static_cast<Position>(y + s));
      const auto count =
          static_cast<Position>(std::min<std::int64_t>(starts - s, diagonal.bounds().end - start));
      walk(diagonal, {start, start + count}, &lengths_[lead][s]);
      s += count;
    }
  }

  /// A match that could start a letter earlier lies inside another, so it is left out. Then a long
  /// one is walked once for each of its mismatches, not once for each lead.
  void walk(const Diagonal& diagonal, Interval starts, std::uint8_t* lengths) {
    const std::uint64_t wanted = low_bits(starts.size());
    const std::uint64_t before = diagonal.mismatches(std::int64_t{starts.start} - 1);
    const std::uint64_t maximal =
        (before | (starts.start == diagonal.bounds().start ? 1 : 0)) & wanted;
    if (maximal == 0) return;
    const std::uint64_t head = before >> 1U & wanted >> 1U;
    std::array<Position, lead_starts + Pass::max_k + 1> ends;
    const std::size_t found =
        diagonal.ends_from(starts.start, std::popcount(head) + pass_.pair.k + 1, ends.data());
    toil_ += 4 + (ends[found - 1] - starts.start) / 1024;
    for_each_bit(maximal, [&](Position s) {
      const std::size_t rank = std::popcount(head & low_bits(s)) + pass_.pair.k;
      const Hit hit = diagonal.hit(starts.start + s, ends[std::min(rank, found - 1)]);
      lengths[s] = static_cast<std::uint8_t>(std::min(hit.size(), Maxima::longest_in_byte));
      if (hit.size() <= Maxima::longest_in_byte) return;
      pass_.of_query.raise({hit.start, hit.end});
      if (pass_.of_target) pass_.of_target->raise({hit.target, hit.target + hit.size()});
      toil_ += 32;
    });
  }

  Pass& pass_;
  Letters letters_;
  std::size_t enough_;
  LargeVector<Address> here_;
  LargeVector<Address> there_;
  LargeVector<LeadLengths> lengths_;
  std::size_t count_ = 0;
  std::size_t toil_ = 0;  // What the slow ones have cost, in leads.
};

}  // namespace klcf::KLCF_BUILD
