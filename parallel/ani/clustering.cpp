#include "parallel/ani/clustering.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include <fmt/format.h>

#include "core/align/thresholds.hpp"
#include "core/groups/components.hpp"
#include "klcf/error.hpp"
#include "parallel/ani/aligner.hpp"
#include "parallel/ani/screen.hpp"

namespace klcf {
namespace {

constexpr Identity with_itself{.ani = 100, .aligned_fractions = {1, 1}, .total_ani = 100};

bool any_pair(MemberPair /*pair*/) { return true; }

/// A genome is known by its rank in the order of priority. Pairs are aligned with the later genome
/// first, which is how a Membership has them.
class Clustering {
 public:
  Clustering(AniJob& job, std::span<const Member> order)
      : job_(job),
        aligner_(job, true),
        order_(order),
        ranks_(order.size()),
        groups_(order.size()),
        links_(size()) {
    for (Member rank = 0; rank < size(); ++rank) ranks_[order[rank]] = rank;
  }

  /// The genomes come in batches. A batch meets the representatives so far, and then finds its own.
  /// Batches grow with the representatives, so that screening those again stays a fixed share.
  void link_greedily(const Meter& meter) {
    constexpr std::size_t largest_batch = 1 << 13;
    const std::size_t fitting = job_.memory.block_bytes / 2 / job_.memory.genome_bytes;
    for (std::span rest = order_; !rest.empty();) {
      const std::size_t wanted =
          std::max({std::min<std::size_t>(fitting, 512), representatives_.size(), std::size_t{16}});
      const std::span batch = rest.first(std::min({rest.size(), wanted, largest_batch}));
      const Meter share = meter.part(ratio(batch.size(), size()));
      aligner_.clear();
      const std::vector<MemberPair> earlier =
          candidates(job_, batch, false, representatives_, any_pair, share.part(0.1));
      std::vector<Member> loose;
      std::vector<Member> placed;
      offer(earlier, share.part(0.4));
      for (const Member member : batch) (groups_[member] ? placed : loose).push_back(member);
      if (!loose.empty()) aligner_.clear();
      choose_among(batch, candidates(job_, loose, true, placed, any_pair, share.part(0.1)));
      share.part(0.4).done();
      rest = rest.subspan(batch.size());
    }
  }

  /// After link_greedily, only the pairs between two groups can join any. So one species still
  /// takes one alignment a genome.
  void link_singly(const Meter& meter) {
    std::vector<Member> sizes(size());
    for (Member rank = 0; rank < size(); ++rank) ++sizes[links_.root(rank)];
    const auto largest = static_cast<Member>(std::ranges::max_element(sizes) - sizes.begin());
    std::vector<Member> inside;
    std::vector<Member> outside;
    for (const Member member : order_) {
      (root_of(member) == largest ? inside : outside).push_back(member);
    }
    const auto is_apart = [&](MemberPair pair) {
      return root_of(pair.first) != root_of(pair.second);
    };
    aligner_.clear();
    std::vector<MemberPair> open =
        candidates(job_, outside, true, inside, is_apart, meter.part(0.3));
    // Each round may join groups, and so spare the next many of its pairs.
    for (std::size_t round = 256; !open.empty();
         round = std::min(2 * round, job_.memory.band_pairs)) {
      const std::size_t left = open.size() - std::min(round, open.size());
      for_each_aligned(std::span(open).subspan(left), meter.part(0),
                       [&](MemberPair pair, const Identity& identity) {
                         if (passes(identity, job_.thresholds)) {
                           links_.join(ranks_[pair.first], ranks_[pair.second]);
                         }
                       });
      open.resize(left);
      std::erase_if(open, std::not_fn(is_apart));
    }

    std::vector<MemberPair> moved;
    for (const Member member : order_) {
      const Member head = order_[root_of(member)];
      if (groups_[member].value().representative != head) moved.push_back({member, head});
    }
    for_each_aligned(moved, meter.part(0.7), [&](MemberPair pair, const Identity& identity) {
      groups_[pair.first] = {pair.second, identity};
    });
  }

  [[nodiscard]] std::vector<Membership> finish() const {
    aligner_.explain();
    std::vector<Membership> groups;
    groups.reserve(size());
    for (Member member = 0; member < size(); ++member) {
      groups.push_back(groups_[member].value());
      if (!std::isnan(groups.back().identity.ani)) continue;
      const std::vector<std::string>& names = job_.run.roster.names;
      job_.call.reporter.warn(fmt::format("ani is nan for {} and {}: only other genomes link them",
                                          names[member], names[groups.back().representative]));
    }
    return groups;
  }

 private:
  [[nodiscard]] Member size() const { return static_cast<Member>(order_.size()); }
  Member root_of(Member member) { return links_.root(ranks_[member]); }

  [[nodiscard]] MemberPair later_first(MemberPair pair) const {
    return ranks_[pair.first] > ranks_[pair.second] ? pair : MemberPair{pair.second, pair.first};
  }

  void for_each_aligned(std::span<const MemberPair> pairs, const Meter& meter, const auto& visit) {
    const std::size_t bands = divide_up(pairs.size(), job_.memory.band_pairs);
    for (std::size_t first = 0; first < pairs.size(); first += job_.memory.band_pairs) {
      std::vector<MemberPair> band;
      for (const MemberPair pair :
           pairs.subspan(first, std::min(job_.memory.band_pairs, pairs.size() - first))) {
        band.push_back(later_first(pair));
      }
      for (const auto& [pair, homology] : aligner_.align(band, meter.one_of(bands))) {
        visit(pair, identity_of(homology.value()));
      }
    }
  }

  /// The earlier genome of each pair is a representative. Of two that are as near, the earlier
  /// wins.
  void offer(std::span<const MemberPair> pairs, const Meter& meter) {
    for_each_aligned(pairs, meter, [&](MemberPair pair, const Identity& identity) {
      if (!passes(identity, job_.thresholds)) return;
      links_.join(ranks_[pair.first], ranks_[pair.second]);
      std::optional<Membership>& group = groups_[pair.first];
      if (!group || std::tuple(identity.ani, ranks_[group->representative]) >
                        std::tuple(group->identity.ani, ranks_[pair.second])) {
        group = {pair.second, identity};
      }
    });
  }

  /// In waves. A genome without a group becomes a representative once no earlier candidate of it is
  /// without one, and all that do so in one wave meet their later candidates together.
  void choose_among(std::span<const Member> batch, std::vector<MemberPair> pairs) {
    for (MemberPair& pair : pairs) pair = later_first(pair);
    std::vector<bool> waits(size());
    for (bool any = true; any;) {
      std::erase_if(pairs, [&](MemberPair pair) { return groups_[pair.second].has_value(); });
      for (const MemberPair pair : pairs) waits[pair.first] = true;
      any = false;
      for (const Member member : batch) {
        if (!groups_[member] && !waits[member]) {
          groups_[member] = {member, with_itself};
          representatives_.push_back(member);
          any = true;
        }
        waits[member] = false;
      }
      std::vector<MemberPair> ready;
      std::ranges::copy_if(pairs, back_inserter(ready),
                           [&](MemberPair pair) { return groups_[pair.second].has_value(); });
      offer(ready, Meter(job_.call.reporter, 0));
    }
  }

  AniJob& job_;
  Aligner aligner_;
  std::span<const Member> order_;
  std::vector<Member> ranks_;  // By member, as is groups_.
  std::vector<std::optional<Membership>> groups_;
  std::vector<Member> representatives_;
  Components links_;  // Of ranks, by every pair that has passed.
};

}  // namespace

std::vector<Member> by_priority(const Roster& roster,
                                std::span<const std::optional<double>> scores) {
  if (!scores.empty() && scores.size() != roster.size()) {
    throw UsageError(
        fmt::format("there are {} priorities for {} genomes", scores.size(), roster.size()));
  }
  const auto score = [&](Member member) {
    return scores.empty() || std::isnan(scores[member].value_or(0)) ? std::nullopt : scores[member];
  };
  std::vector<Member> order = members_of({0, roster.size()});
  std::ranges::stable_sort(order, [&](Member a, Member b) {
    return std::tuple(score(b), roster.entries[b].size, std::string_view(roster.names[a])) <
           std::tuple(score(a), roster.entries[a].size, std::string_view(roster.names[b]));
  });
  return order;
}

std::vector<Membership> find_clusters(AniJob& job, std::span<const Member> order, Linkage linkage) {
  const Meter meter = Meter(job.call.reporter).one_of(linkage == Linkage::single ? 2 : 1);
  Clustering clustering(job, order);
  clustering.link_greedily(meter);
  if (linkage == Linkage::single) clustering.link_singly(meter);
  return clustering.finish();
}

}  // namespace klcf
