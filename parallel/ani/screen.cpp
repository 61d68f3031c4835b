// One side's sketches are indexed, as many at a time as the memory holds, and the other side's are
// looked up. So time follows the words and the related pairs.
#include "parallel/ani/screen.hpp"

#include <algorithm>
#include <deque>
#include <mutex>
#include <numeric>

#include "core/screen/sketch_index.hpp"

namespace klcf {
namespace {

/// Genomes by rising size.
using Side = std::span<const Member>;
using Sketches = std::span<const std::span<const SketchWord>>;

class Screen {
 public:
  Screen(AniJob& job, const PairFilter& wanted) : job_(job), wanted_(wanted) {}

  /// The smaller genome of each pair is the one in the index, so a plasmid does not make the index
  /// of a chromosome dense.
  void among(Side side, const Meter& meter) {
    const Side judged = judged_of(side);
    for (std::size_t i = 0; i + judged.size() < side.size(); ++i) add(side[i], side.subspan(i + 1));
    judged.size() < 2 ? meter.done() : join(judged, judged, true, meter);
  }

  void across(Side some, Side others, const Meter& meter) {
    const auto pass_the_small = [&](Side& side, Side partners) {
      const Side judged = judged_of(side);
      for (const Member member : side.first(side.size() - judged.size())) add(member, partners);
      side = judged;
    };
    pass_the_small(some, others);
    pass_the_small(others, some);
    if (some.empty() || others.empty()) return meter.done();
    if (words_of(some, others.front()) > words_of(others, some.front())) std::swap(some, others);
    join(some, others, false, meter);
  }

  std::vector<MemberPair> finish() && {
    std::ranges::sort(pairs_);
    return std::move(pairs_);
  }

 private:
  [[nodiscard]] Side judged_of(Side side) const {
    return {std::ranges::partition_point(side,
                                         [&](Member member) {
                                           return !job_.sieve ||
                                                  !job_.sieve->can_judge(job_.size_of(member));
                                         }),
            side.end()};
  }

  /// For the pairs of a genome with those no smaller than `smallest`.
  [[nodiscard]] Cut cut_of(Member member, Member smallest) const {
    return job_.sieve->cut(std::min(job_.size_of(member), job_.size_of(smallest)));
  }
  [[nodiscard]] std::size_t words_of(Member member, Member smallest) const {
    return 1 + (job_.size_of(member) * cut_of(member, smallest) >> 32U);
  }
  [[nodiscard]] std::size_t words_of(Side side, Member smallest) const {
    std::size_t words = 0;
    for (const Member member : side) words += words_of(member, smallest);
    return words;
  }

  void join(Side indexed, Side streamed, bool same, const Meter& meter) {
    const auto partner_of = [&](Member member) { return same ? member : streamed.front(); };
    const std::size_t room = std::min(job_.memory.block_bytes / 4 * 3 / SketchIndex::bytes_per_word,
                                      SketchIndex::max_words);
    for (std::size_t first = 0; first < indexed.size();) {
      std::vector<Position> sizes;
      std::size_t words = 0;
      for (const Member member : indexed.subspan(first)) {
        const std::size_t more = words_of(member, partner_of(member));
        if (words > 0 && words + more > room) break;
        words += more;
        sizes.push_back(job_.size_of(member));
      }
      const Side block = indexed.subspan(first, sizes.size());
      const Meter half = meter.part(static_cast<double>(block.size()) / 2).one_of(indexed.size());
      SketchIndex index(*job_.sieve, std::move(sizes), words);
      for_each_group(block, partner_of, 1, half,
                     [&](std::uint32_t i, Sketches found) { index.add(i, found[0]); });
      index.finish([&](std::size_t count, const Workers::Task& task) {
        job_.call.workers.in_turn(count, count / 8, task);  // Each needs a copy of its part.
      });

      const Side passing = same ? streamed.subspan(first) : streamed;
      const auto look_up = [&](std::uint32_t start, Sketches found) {
        std::vector<SketchIndex::Query> queries;
        for (std::uint32_t i = start; i < start + found.size(); ++i) {
          queries.push_back({found[i - start], job_.size_of(passing[i]), same ? i : ~0U});
        }
        for (std::vector<Member>& relatives : index.relatives(queries)) {
          for (Member& relative : relatives) relative = block[relative];
          add(passing[start++], relatives);
        }
      };
      for_each_group(
          passing, [&](Member) { return block.front(); }, SketchIndex::useful_query_words, half,
          look_up);
      first += block.size();
    }
  }

  /// Calls visit(first place, sketches) on groups of up to `most_words`, or of one genome. Each is
  /// sketched for partners from partner_of(member) up.
  void for_each_group(Side side, const auto& partner_of, std::size_t most_words, const Meter& meter,
                      const auto& visit) {
    constexpr std::size_t working_bytes = 16 + SketchIndex::bytes_per_query_word;
    const std::size_t words = words_of(side.back(), partner_of(side.back()));
    const std::size_t fitting = job_.memory.block_bytes / 4 / working_bytes / words;
    const std::size_t threads = job_.memory.threads;
    const std::size_t most =
        std::min({most_words / words, fitting / threads, side.size() / (8 * threads)});
    const std::size_t groups = divide_up(side.size(), std::max<std::size_t>(most, 1));
    job_.call.workers.in_turn(groups, std::min(threads, fitting), [&](std::size_t g) {
      const Interval places = Interval{0, static_cast<Member>(side.size())}.part(g, groups);
      std::deque<Sketch> fetched;
      std::vector<std::span<const SketchWord>> sketches;
      for (const Member member : side.subspan(places.start, places.size())) {
        const Cut cut = cut_of(member, partner_of(member));
        const Sketch& held = job_.catalog.sketch(member);
        const bool serves = held.serves(job_.sieve->weight(), cut);
        sketches.push_back((serves ? held : fetched.emplace_back(fetch(member, cut))).below(cut));
        meter.one_of(side.size()).done();
      }
      visit(places.start, sketches);
    });
  }

  /// From the store, or else from the letters. A store keeps those of whole files, since the
  /// records of one file have to be read in any case.
  Sketch fetch(Member member, Cut cut) {
    const Position weight = job_.sieve->weight();
    const Cut lasting = job_.sieve->lasting_cut(job_.size_of(member));
    const bool kept = job_.store && job_.catalog.has_file(member);
    if (kept) {
      if (Sketch stored = job_.store->read(member, weight, cut); stored.weight != 0) return stored;
    }
    const DoubleStrand dna(*job_.catalog.load(member));
    Sketch sketch = sketch_of(dna, weight, kept ? std::max(cut, lasting) : cut);
    if (kept) {
      // For a far smaller partner it may be larger than the genome, and is not worth its room.
      const Cut stored_cut = std::min(sketch.cut, 4 * lasting);
      const std::span words = sketch.below(stored_cut);
      const Sketch stored{weight, stored_cut, {words.begin(), words.end()}};
      job_.store->write(std::array{std::pair(member, &stored)});
    }
    return sketch;
  }

  void add(Member member, std::span<const Member> relatives) {
    const std::scoped_lock lock(mutex_);
    for (const Member relative : relatives) {
      const MemberPair pair{std::min(member, relative), std::max(member, relative)};
      if (wanted_(pair)) pairs_.push_back(pair);
    }
  }

  AniJob& job_;
  const PairFilter& wanted_;
  std::mutex mutex_;
  std::vector<MemberPair> pairs_;
};

}  // namespace

std::vector<MemberPair> candidates(AniJob& job, std::span<const Member> some, bool among,
                                   std::span<const Member> others, const PairFilter& wanted,
                                   const Meter& meter) {
  const auto by_size = [&](std::span<const Member> members) {
    std::vector<Member> sorted(members.begin(), members.end());
    std::ranges::stable_sort(sorted, {}, [&](Member member) { return job.size_of(member); });
    return sorted;
  };
  const std::vector<Member> side = by_size(some);
  const double share = others.empty() ? 1 : (among ? 0.5 : 0);
  Screen screen(job, wanted);
  if (among) screen.among(side, meter.part(share));
  screen.across(side, by_size(others), meter.part(1 - share));
  return std::move(screen).finish();
}

std::vector<Member> members_of(Interval range) {
  std::vector<Member> members(range.size());
  std::iota(members.begin(), members.end(), range.start);
  return members;
}

}  // namespace klcf
