#include "parallel/aligned/ani/clustering.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include <fmt/format.h>

#include "core/base/system/components.hpp"
#include "parallel/aligned/ani/aligner.hpp"

namespace klcf {
namespace {

constexpr Identity with_itself{.ani = 100, .aligned_fractions = {1, 1}, .total_ani = 100};

bool any_pair(MemberPair /*pair*/) { return true; }

/// A genome's rank is its place in the order of priority. Pairs are aligned with the later genome
/// first, which is how a Membership has them.
class Clustering {
 public:
  Clustering(AniJob& job, const ClusterOrder& order)
      : job_(job),
        aligner_(job, true),
        order_(order.members),
        kept_(order.kept),
        ranks_(job.run.roster.size()),
        groups_(ranks_.size(), {no_genome, no_identity}),
        links_(static_cast<Member>(order_.size())) {
    for (Member rank = 0; rank < order_.size(); ++rank) ranks_[order_[rank]] = rank;
    for (const Member member : order_.first(kept_)) make_representative(member);
  }

  /// The genomes come in batches. A batch meets the representatives so far, and then finds its own.
  /// Batches grow while few of their pairs are related, so that screening the representatives again
  /// stays a fixed share.
  void link_greedily(const Meter& meter) {
    const std::size_t fitting =
        std::clamp<std::size_t>(job_.memory.block_bytes / 2 / job_.memory.genome_bytes, 16, 512);
    std::size_t most = 256;
    for (std::span rest = order_.subspan(kept_); !rest.empty();) {
      const std::span batch =
          rest.first(std::min({rest.size(), std::max(fitting, representatives_.size()), most}));
      const Meter share = meter.part(ratio(batch.size(), order_.size() - kept_));
      aligner_.clear();
      for_each_link({batch, false, representatives_}, any_pair, share.part(0.6),
                    std::bind_front(&Clustering::offer, this));

      std::vector<Member> loose;
      std::vector<Member> placed;
      for (const Member member : batch) (is_placed(member) ? placed : loose).push_back(member);
      std::vector<MemberPair> pairs;
      aligner_.screen().for_each_candidate({loose, true, placed}, any_pair, share.part(0.1),
                                           [&](auto some, const Meter& part) {
                                             for (const MemberPair pair : some) {
                                               pairs.push_back(later_first(pair));
                                             }
                                             part.done();
                                           });
      most = std::clamp<std::size_t>(pairs.size() > 32 * batch.size() ? most / 2 : 2 * most, 128,
                                     1 << 13);
      choose_among(batch, std::move(pairs));
      share.part(0.3).done();
      rest = rest.subspan(batch.size());
    }
  }

  /// After link_greedily, only the pairs between two groups can join any, and of those not the ones
  /// that it has aligned. So one species still takes one alignment a genome.
  void link_singly(const Meter& meter) {
    std::vector<Member> sizes(order_.size());
    for (const Member member : order_) ++sizes[root_of(member)];
    const auto largest = static_cast<Member>(std::ranges::max_element(sizes) - sizes.begin());
    std::vector<Member> inside;
    std::vector<Member> outside;
    for (const Member member : order_) {
      (root_of(member) == largest ? inside : outside).push_back(member);
    }
    const auto is_open = [&](MemberPair pair) {
      const auto [later, earlier] = later_first(pair);
      return root_of(later) != root_of(earlier) &&
             (!is_representative(earlier) || ranks_[later] < kept_);
    };
    aligner_.clear();
    // Each round may join groups, and so spare the next many of its pairs.
    std::size_t round = 256;
    aligner_.screen().for_each_candidate(
        {outside, true, inside}, is_open, meter.part(0.9), [&](auto some, const Meter& part) {
          for (std::size_t next = 0; next < some.size();
               round = std::min(2 * round, job_.memory.band_pairs)) {
            const std::size_t first = next;
            std::vector<MemberPair> open;
            for (; next < some.size() && open.size() < round; ++next) {
              if (is_open(some[next])) open.push_back(some[next]);
            }
            for (const AlignedPair& link :
                 aligner_.passing(open, part.part(ratio(next - first, some.size())))) {
              join(link.pair);
            }
          }
        });
    move_to_heads(meter.part(0.1));
  }

  /// A batch first meets the representatives, and then the other members of just those clusters.
  void link_completely(const Meter& meter) {
    std::vector<std::size_t> sizes(ranks_.size(), 1);  // By representative.
    for (std::size_t done = kept_; done < order_.size();) {
      const std::span batch = order_.subspan(
          done, std::min(order_.size() - done,
                         std::clamp<std::size_t>(representatives_.size(), 256, 1024)));
      const Meter share = meter.part(ratio(batch.size(), order_.size() - kept_));
      std::map<Member, Prospects> prospects;
      aligner_.clear();
      for_each_link({batch, true, representatives_}, any_pair, share.part(0.5),
                    [&](MemberPair pair, const Identity& identity) {
                      prospects[pair.first].links.emplace(pair.second, identity);
                    });

      std::set<std::size_t> sought;
      for (const auto& [member, own] : prospects) {
        for (const auto& [other, identity] : own.links) sought.insert(other);
      }
      std::vector<Member> members;
      std::ranges::copy_if(order_.first(done), back_inserter(members), [&](Member m) {
        return !is_representative(m) && sought.contains(head_of(m));
      });
      const auto is_sought = [&](MemberPair pair) {
        return prospects[pair.first].links.contains(head_of(pair.second));
      };
      for_each_link({batch, false, members}, is_sought, share.part(0.5),
                    [&](MemberPair pair, const Identity&) {
                      ++prospects[pair.first].passed[head_of(pair.second)];
                    });

      for (const Member member : batch) {
        auto& [links, passed] = prospects[member];
        for (const auto& [other, identity] : links) ++passed[head_of(other)];
        for (const auto& [other, identity] : links) {
          if (is_representative(other) && passed[other] == sizes[other]) {
            offer({member, other}, identity);
          }
        }
        is_placed(member) ? void(++sizes[head_of(member)]) : make_representative(member);
      }
      done += batch.size();
    }
  }

  [[nodiscard]] Clusters finish() && {
    aligner_.explain();
    const std::vector<std::string>& names = job_.run.roster.names;
    for (const Member member : order_) {
      if (!std::isnan(groups_[member].identity.ani)) continue;
      job_.call.reporter.warn(fmt::format("ani is nan for {} and {}: only other genomes link them",
                                          names[member], names[head_of(member)]));
    }
    return {std::move(groups_), aligner_.aligned()};
  }

 private:
  /// What is known of a genome that has no cluster yet.
  struct Prospects {
    std::map<Member, Identity> links;      ///< With representatives, and within its batch.
    std::map<Member, std::size_t> passed;  ///< For each cluster, with how many members it passes.
  };

  [[nodiscard]] bool is_placed(Member member) const {
    return groups_[member].representative != no_genome;
  }
  [[nodiscard]] bool is_representative(Member member) const {
    return groups_[member].representative == member;
  }
  [[nodiscard]] Member head_of(Member member) const {
    return static_cast<Member>(groups_[member].representative);
  }
  Member root_of(Member member) { return links_.root(ranks_[member]); }
  void join(MemberPair pair) { links_.join(ranks_[pair.first], ranks_[pair.second]); }

  [[nodiscard]] MemberPair later_first(MemberPair pair) const {
    return ranks_[pair.first] > ranks_[pair.second] ? pair : MemberPair{pair.second, pair.first};
  }

  void make_representative(Member member) {
    groups_[member] = {member, with_itself};
    representatives_.push_back(member);
  }

  /// Calls visit(pair, identity) on the candidates that pass.
  void align_candidates(std::span<const MemberPair> pairs, const Meter& meter, const auto& visit) {
    for (std::size_t first = 0; first < pairs.size(); first += job_.memory.band_pairs) {
      std::vector<MemberPair> band;
      for (const MemberPair pair :
           pairs.subspan(first, std::min(job_.memory.band_pairs, pairs.size() - first))) {
        band.push_back(later_first(pair));
      }
      for (const auto& [pair, homology, blocks] :
           aligner_.passing(band, meter.part(ratio(band.size(), pairs.size())))) {
        visit(pair, identity_of(homology.value()));
      }
    }
  }

  void for_each_link(const PairSet& pairs, const Screen::Filter& wanted, const Meter& meter,
                     const auto& visit) {
    aligner_.screen().for_each_candidate(pairs, wanted, meter, [&](auto some, const Meter& part) {
      align_candidates(some, part, visit);
    });
  }

  /// The earlier genome of the pair is a representative. Of two that are as near, the earlier wins.
  void offer(MemberPair pair, const Identity& identity) {
    join(pair);
    Membership& group = groups_[pair.first];
    if (!is_placed(pair.first) || std::tuple(identity.ani, ranks_[group.representative]) >
                                      std::tuple(group.identity.ani, ranks_[pair.second])) {
      group = {pair.second, identity};
    }
  }

  /// In waves. A genome without a group becomes a representative once no earlier candidate of it is
  /// without one, and all that do so in one wave meet their later candidates together.
  void choose_among(std::span<const Member> batch, std::vector<MemberPair> pairs) {
    std::vector<bool> waits(ranks_.size());
    for (bool any = true; any;) {
      std::erase_if(pairs, [&](MemberPair pair) { return is_placed(pair.second); });
      for (const MemberPair pair : pairs) waits[pair.first] = true;
      any = false;
      for (const Member member : batch) {
        if (!is_placed(member) && !waits[member]) {
          make_representative(member);
          any = true;
        }
        waits[member] = false;
      }
      std::vector<MemberPair> ready;
      std::ranges::copy_if(pairs, back_inserter(ready),
                           [&](MemberPair pair) { return is_placed(pair.second); });
      align_candidates(ready, Meter(job_.call.reporter, 0),
                       std::bind_front(&Clustering::offer, this));
    }
  }

  /// Puts each genome under the first of its component.
  void move_to_heads(const Meter& meter) {
    std::vector<MemberPair> moved;
    for (const Member member : order_.subspan(kept_)) {
      if (const Member head = order_[root_of(member)]; head_of(member) != head) {
        moved.push_back({member, head});
      }
    }
    for (std::size_t first = 0; first < moved.size(); first += job_.memory.band_pairs) {
      const std::span band =
          std::span(moved).subspan(first, std::min(job_.memory.band_pairs, moved.size() - first));
      for (const auto& [pair, homology, blocks] :
           aligner_.align(band, meter.part(ratio(band.size(), moved.size())))) {
        groups_[pair.first] = {pair.second, identity_of(homology.value())};
      }
    }
  }

  AniJob& job_;
  Aligner aligner_;
  std::span<const Member> order_;
  std::size_t kept_;
  std::vector<Member> ranks_;  // By member, as is groups_.
  std::vector<Membership> groups_;
  std::vector<Member> representatives_;
  Components links_;  // Of ranks, by every pair that has passed.
};

}  // namespace

Clusters find_clusters(AniJob& job, const ClusterOrder& order, Linkage linkage) {
  const Meter meter = Meter(job.call.reporter).one_of(linkage == Linkage::single ? 2 : 1);
  Clustering clustering(job, order);
  linkage == Linkage::complete ? clustering.link_completely(meter)
                               : clustering.link_greedily(meter);
  if (linkage == Linkage::single) clustering.link_singly(meter);
  return std::move(clustering).finish();
}

}  // namespace klcf
