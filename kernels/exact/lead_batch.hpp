#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "kernels/exact/follower.hpp"
#include "kernels/kernels.hpp"

namespace klcf::KLCF_BUILD {

/// Leads from the word index, followed in batches, since a lone lead would wait on two cache
/// misses. Chance matches are settled from the packed letters. The rest go to the follower in the
/// query's order, where it knows the long matches that it has just walked.
class LeadBatch {
 public:
  LeadBatch(const SeedTile& tile, Findings& findings)
      : tile_(tile), positions_(tile.index.positions()), follower_(tile.pair, findings) {}

  /// The lookup's word may match at an entry of the index.
  void add(const Lookup& lookup, Position entry) {
    __builtin_prefetch(positions_ + entry);
    fresh_[fresh_count_++] = {lookup, entry};
    if (fresh_count_ == fresh_.size()) follow_fresh();
  }

  void flush() {
    follow_fresh();
    follow_long();
  }

 private:
  static constexpr std::size_t most_long = 1024;  // Their letters fit in the second-level cache.
  static constexpr std::size_t bins = 128;

  struct Fresh {
    Lookup lookup;
    Position target;  // An entry of the index, and then the target letter opposite the word.
  };

  struct Long {
    Interval span;
    Position target;  // Opposite its start.
  };

  [[gnu::noinline]] void follow_fresh() {
    const std::span leads = std::span(fresh_).first(std::exchange(fresh_count_, 0));
    for (Fresh& lead : leads) {
      lead.target = positions_[lead.target];
      tile_.letters.prefetch(lead.lookup.place - TwoBitText::margin);
      tile_.index.letters().prefetch(lead.target + TwoBitText::first_place - TwoBitText::margin);
    }
    for (const Fresh& lead : leads) {
      const Piece& piece = tile_.pieces[lead.lookup.piece];
      if (lead.target >= piece.offset && !follow_in_two_bits(lead, piece)) put_off(lead, piece);
    }
  }

  /// Whether the packed letters around the word rule out a long probe's lead, or show it to be
  /// double.
  [[nodiscard]] bool is_needless(const Fresh& lead, const Piece& piece) const {
    constexpr Position back = TwoBitText::margin;
    const std::uint64_t bits =
        tile_.letters.at(lead.lookup.place - back)
            .differences(tile_.index.letters().at(lead.target + TwoBitText::first_place - back));
    const auto from = [&](Position offset) {
      return ~low_bits(back - std::min(back, piece.offset - offset));
    };
    if (static_cast<Position>(std::popcount(
            bits & from(0) & low_bits(back + piece.window - piece.offset))) > tile_.pair.k) {
      return true;
    }
    // In a repeat every piece leads to every copy. Of two equal pieces, the first keeps the lead.
    if (piece.offset == 0 || tile_.pair.query.alphabet() != Alphabet::dna ||
        tile_.index.shape().layout.stride > 1) {
      return false;
    }
    const Position earlier = tile_.pieces[lead.lookup.piece - 1].offset;
    return piece.offset - earlier <= back && (bits & from(earlier) & low_bits(back)) == 0;
  }

  /// Returns false if the packed letters leave it open.
  bool follow_in_two_bits(const Fresh& lead, const Piece& piece) {
    if (piece.window > Follower::max_short) return is_needless(lead, piece);
    const Position back = piece.offset + Follower::cells_before(piece.window);
    const Position here = lead.lookup.place - back;
    const Position there = lead.target + TwoBitText::first_place - back;
    const TwoBitText& target = tile_.index.letters();
    if (!tile_.letters.is_exact(here) || !target.is_exact(there)) return false;
    const Position start = tile_.letters.position_of(here) + back - piece.offset;
    return follower_.follow_short({start, start + piece.window}, lead.target - piece.offset,
                                  tile_.letters.at(here).differences(target.at(there)));
  }

  /// Prefetches the lead's letters, which come while the search goes on.
  void put_off(const Fresh& lead, const Piece& piece) {
    const Position before = lead.lookup.before;
    if (lead.target - piece.offset < before) return;
    const Interval probe = tile_.probe_of(lead.lookup);
    const Long& added = long_.emplace_back(
        Long{{probe.start - before, probe.end}, lead.target - piece.offset - before});
    const Position back = Follower::cells_before(added.span.size());
    for (const Code* codes : {tile_.pair.target.data() + added.target - back,
                              tile_.pair.query.data() + added.span.start - back}) {
      __builtin_prefetch(codes);
      __builtin_prefetch(codes + 63);
    }
    if (long_.size() == most_long) follow_long();
  }

  [[gnu::noinline]] void follow_long() {
    if (long_.size() > bins) sort_roughly();
    for (const Long& lead : long_) follower_.follow(lead.span, lead.target);
    long_.clear();
  }

  void sort_roughly() {
    const auto start_of = [](const Long& lead) { return lead.span.start; };
    const auto [first, last] = std::ranges::minmax(long_, {}, start_of);
    const auto shift = std::bit_width((start_of(last) - start_of(first)) / bins);
    const auto bin_of = [shift, origin = start_of(first)](const Long& lead) {
      return (lead.span.start - origin) >> shift;
    };
    std::array<Position, bins> cursors{};
    for (const Long& lead : long_) ++cursors[bin_of(lead)];
    std::exclusive_scan(cursors.begin(), cursors.end(), cursors.begin(), Position{0});
    sorted_.resize(long_.size());
    for (const Long& lead : long_) sorted_[cursors[bin_of(lead)]++] = lead;
    std::swap(long_, sorted_);
  }

  const SeedTile& tile_;
  const Position* positions_;
  Follower follower_;
  std::size_t fresh_count_ = 0;
  std::array<Fresh, 256> fresh_;
  LargeVector<Long> long_;
  LargeVector<Long> sorted_;
};

}  // namespace klcf::KLCF_BUILD
