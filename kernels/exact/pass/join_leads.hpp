// The two uses of the join, and what each does with its leads.
#pragma once

#include <memory>

#include "kernels/exact/follower.hpp"
#include "kernels/exact/pass/join.hpp"
#include "kernels/exact/pass/lead_follower.hpp"

namespace klcf::KLCF_BUILD {

/// How a pass reads the leads of a join.
struct PlaneLetters {
  static constexpr std::size_t batch = 1024;

  [[nodiscard]] std::uint64_t mismatches(Address x, Address y) const {
    return query.at(x).differences(target.at(y)) & low_bits(BasePlanes::View::letters);
  }
  [[gnu::always_inline]] void prefetch(Address x, Address y) const {
    query.prefetch(x);
    target.prefetch(y);
  }

  BasePlanes::View query;
  BasePlanes::View target;
};

/// A pass raises both genomes' maxima.
template <std::size_t Words>
class PassLeads {
 public:
  static constexpr bool in_pass = true;

  PassLeads(Pass& pass, const JoinTile& tile)
      : pass_(pass),
        first_placement_(tile.family, tile.seed),
        follower_(pass, {tile.query.view(), tile.target.view()}, 2 * most_listed) {}

  [[nodiscard]] bool gave_up() const { return pass_.gave_up(); }

  void take(ListedLeads<Words, most_listed>& leads, std::size_t listed) {
    std::int32_t* end = kept_.data();
    for (std::size_t first = 0; first < listed; first += 64) {
      end = compress(first_placement_.keeps(leads, first), static_cast<std::int32_t>(first), end);
    }
    const std::span<const std::int32_t> kept(kept_.data(), end);
    follower_.add([&](Address* __restrict here, Address* __restrict there) {
      std::size_t count = 0;
      for (const std::int32_t i : kept) {
        // The windows of one word all start within a lead. Those of more may take two.
        const Position skipped = Words == 1 ? 0 : std::countr_zero(leads.windows[i]) + 1;
        here[count] = leads.here[i] + skipped;
        there[count++] = leads.there[i] + skipped;
        if constexpr (Words > 1) {
          here[count] = leads.here[i] + skipped + lead_starts;
          there[count] = leads.there[i] + skipped + lead_starts;
          count += leads.windows[i] >> (skipped - 1) >> lead_starts != 0 ? 1 : 0;
        }
      }
      return count;
    });
    pass_.spend(listed / 4);
  }

  void finish() { follower_.flush(); }

 private:
  Pass& pass_;
  FirstPlacement<Words> first_placement_;
  std::array<std::int32_t, most_listed + 32> kept_;
  LeadFollower<PlaneLetters> follower_;
};

/// A round reports the matches that contain its probes.
class ProbeLeads {
 public:
  static constexpr bool in_pass = false;
  /// A probe that matches more of 64 neighbours in a bucket lies in a repeat. Every placement would
  /// list every copy.
  static constexpr std::size_t most_rounds = 12;

  ProbeLeads(const ProbeTile& tile, Findings& findings, std::vector<Position>& crowded)
      : tile_(tile), follower_(tile.pair, findings), crowded_(crowded) {}

  [[nodiscard]] static bool gave_up() { return false; }

  void give_up_on(Address address) {
    const Position probe = address / 64;
    if (probe < tile_.probes.size() && (crowded_.empty() || crowded_.back() != probe)) {
      crowded_.push_back(probe);
    }
  }

  template <std::size_t Words>
  void take(const ListedLeads<Words, most_listed>& leads, std::size_t listed) {
    const SeedFamily& family = tile_.join.family;
    const Position last = family.seeds[tile_.join.seed].last();
    for (std::size_t i = 0; i < listed; ++i) {
      const Position window = BucketTest::window_of(leads.here[i]);
      std::array<std::uint64_t, 2> context{};
      unroll<Words>([&](auto w) {
        context[w / 2] |= std::uint64_t{leads.mismatches[w][i]} << w % 2 * context_word;
      });
      const std::uint64_t mismatches = context[0] >> window >> 1U | context[1] << (63 - window);
      if (!is_first_placement(family, tile_.join.seed, last - window, ~mismatches)) continue;
      const Position probe = leads.here[i] / 64;
      const Position target = leads.there[i] + window + 1 - first_address;
      if (probe >= tile_.probes.size() || target >= tile_.pair.target.size()) continue;
      __builtin_prefetch(&tile_.probes[probe]);
      waiting_.emplace_back(probe, target);
    }
    if (waiting_.size() >= 256) finish();
  }

  /// A lone lead would wait on its cache misses.
  void finish() {
    const Position back = Follower::cells_before(tile_.join.family.length);
    for (const auto& [probe, target] : waiting_) {
      for (const Code* codes : {tile_.pair.query.data() + tile_.probes[probe].start - back,
                                tile_.pair.target.data() + target - back}) {
        __builtin_prefetch(codes);
        __builtin_prefetch(codes + 63);
      }
    }
    for (const auto& [probe, target] : waiting_) follower_.follow(tile_.probes[probe], target);
    waiting_.clear();
  }

 private:
  const ProbeTile& tile_;
  Follower follower_;
  std::vector<Position>& crowded_;
  std::vector<std::pair<Position, Position>> waiting_;
};

/// make_taker(words) gets the number of words of a context, as a constant.
template <class MakeTaker>
void join(const JoinTile& tile, const JoinedText& query, const JoinedText& target,
          MakeTaker make_taker) {
  unroll<most_context_words>([&](auto fewer) {
    constexpr std::size_t words = fewer + 1;
    if (words != tile.family.context_words(tile.family.seeds[tile.seed])) return;
    const SeedBuckets<words> queries(query, tile);
    const SeedBuckets<words> targets(target, tile);
    auto taker = make_taker(std::integral_constant<std::size_t, words>());
    std::make_unique<Join<words, decltype(taker)>>(tile, taker)->run(queries, targets);
    taker.finish();
  });
}

inline void join_tile(Pass& pass, const JoinTile& tile) {
  if (pass.gave_up()) return;
  join(tile, {tile.query, &pass.query_borders}, {tile.target, &pass.target_borders},
       [&](auto words) { return PassLeads<words>(pass, tile); });
}

inline void join_probes(const ProbeTile& tile, Findings& findings, std::vector<Position>& crowded) {
  // Only these addresses of a probe's word put the seed at one of its placements.
  const SpacedSeed& seed = tile.join.family.seeds[tile.join.seed];
  const std::uint64_t addresses = seed.offsets << (63 - seed.last());
  join(tile.join, {tile.join.query, nullptr, addresses}, {tile.join.target},
       [&](auto) { return ProbeLeads(tile, findings, crowded); });
}

}  // namespace klcf::KLCF_BUILD
