// The two uses of the join, and what each does with its leads.
#pragma once

#include <memory>

#include "kernels/pass/join.hpp"
#include "kernels/pass/lead_follower.hpp"
#include "kernels/simd/follower.hpp"

namespace klcf::KLCF_BUILD {

/// A pass raises both genomes' maxima.
class PassLeads {
 public:
  static constexpr bool in_pass = true;

  PassLeads(Pass& pass, const JoinTile& tile)
      : pass_(pass),
        follower_(pass, {tile.query.view(), tile.target.view()},
                  2 * Join<1, PassLeads>::most_listed) {}

  [[nodiscard]] bool gave_up() const { return pass_.gave_up(); }

  template <std::size_t Words, std::size_t Size>
  void take(const ListedLeads<Words, Size>& leads, std::span<const std::int32_t> kept,
            std::size_t listed) {
    follower_.add([&](Place* __restrict here, Place* __restrict there) {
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
  struct Bases {
    static constexpr std::size_t batch = 1024;

    [[nodiscard]] std::uint64_t mismatches(Place x, Place y) const {
      return query.at(x).differences(target.at(y)) & low_bits(BasePlanes::View::letters);
    }
    [[gnu::always_inline]] void prefetch(Place x, Place y) const {
      query.prefetch(x);
      target.prefetch(y);
    }

    BasePlanes::View query;
    BasePlanes::View target;
  };

  Pass& pass_;
  LeadFollower<Bases> follower_;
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

  void give_up_on(Place place) {
    const Position probe = place / 64;
    if (probe < tile_.probes.size() && (crowded_.empty() || crowded_.back() != probe)) {
      crowded_.push_back(probe);
    }
  }

  template <class Leads>
  void take(const Leads& leads, std::span<const std::int32_t> kept, std::size_t /*listed*/) {
    for (const std::int32_t i : kept) {
      const Position probe = leads.here[i] / 64;
      const Position target =
          leads.there[i] + BucketTest::window_of(leads.here[i]) + 1 - first_place;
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

template <class Taker>
void join(const JoinTile& tile, const JoinedText& query, const JoinedText& target, Taker& taker) {
  const std::size_t words =
      context_words(tile.family.length, tile.family.seeds[tile.seed].placements());
  unroll<most_context_words>([&](auto fewer) {
    if (words != fewer + 1) return;
    const SeedBuckets<fewer + 1> queries(query, tile);
    const SeedBuckets<fewer + 1> targets(target, tile);
    std::make_unique<Join<fewer + 1, Taker>>(tile, taker)->run(queries, targets);
  });
  taker.finish();
}

inline void join_tile(Pass& pass, const JoinTile& tile) {
  if (pass.gave_up()) return;
  PassLeads taker(pass, tile);
  join(tile, {tile.query, &pass.query_borders}, {tile.target, &pass.target_borders}, taker);
}

inline void join_probes(const ProbeTile& tile, Findings& findings, std::vector<Position>& crowded) {
  // Only these places of a probe's word put the seed at one of its placements.
  const std::uint64_t places = ~low_bits(64 - tile.join.family.seeds[tile.join.seed].placements());
  ProbeLeads taker(tile, findings, crowded);
  join(tile.join, {tile.join.query, nullptr, places}, {tile.join.target}, taker);
}

}  // namespace klcf::KLCF_BUILD
