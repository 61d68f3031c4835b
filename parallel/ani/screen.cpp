// One side's sketches are indexed, as many at a time as the memory holds, and the other side's are
// looked up. So time follows the words and the related pairs.
#include "parallel/ani/screen.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>

#include "core/screen/sketch_index.hpp"

namespace klcf {
namespace {

/// Genomes by rising size.
using Side = std::span<const Member>;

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
  [[nodiscard]] HashLimit cut_of(Member member, Member smallest) const {
    return job_.sieve->limit(std::min(job_.size_of(member), job_.size_of(smallest)));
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
      for_each_sketch(
          block, partner_of, half,
          [&](std::uint32_t i, std::span<const SketchWord> found) { index.add(i, found); });
      index.finish([&](std::size_t count, const Workers::Task& task) {
        job_.call.workers.in_turn(count, count / 8, task);  // Each needs a copy of its part.
      });

      const Side passing = same ? streamed.subspan(first) : streamed;
      const auto look_up = [&](std::uint32_t i, std::span<const SketchWord> found) {
        std::vector<Member> relatives =
            index.relatives(found, job_.size_of(passing[i]), same ? i : ~0U);
        for (Member& relative : relatives) relative = block[relative];
        add(passing[i], relatives);
      };
      for_each_sketch(
          passing, [&](Member) { return block.front(); }, half, look_up);
      first += block.size();
    }
  }

  /// Calls visit(place, words), with each genome sketched for partners from partner_of(member) up.
  void for_each_sketch(Side side, const auto& partner_of, const Meter& meter, const auto& visit) {
    constexpr std::size_t working_bytes = 48;  // For each word, while it is sketched.
    const std::size_t fitting = job_.memory.block_bytes / 4 / working_bytes /
                                words_of(side.back(), partner_of(side.back()));
    job_.call.workers.in_turn(
        side.size(), std::min<std::size_t>(job_.memory.threads, fitting), [&](std::size_t i) {
          const HashLimit limit = cut_of(side[i], partner_of(side[i]));
          const Sketch& held = job_.catalog.sketch(side[i]);
          const Sketch fetched =
              held.serves(job_.sieve->weight(), limit) ? Sketch() : fetch(side[i], limit);
          visit(static_cast<std::uint32_t>(i), (fetched.weight == 0 ? held : fetched).below(limit));
          meter.one_of(side.size()).done();
        });
  }

  /// From the store, or else from the letters. A store keeps those of whole files, since the
  /// records of one file have to be read in any case.
  Sketch fetch(Member member, HashLimit limit) {
    const Position weight = job_.sieve->weight();
    const HashLimit lasting = job_.sieve->lasting_limit(job_.size_of(member));
    const bool kept = job_.store && job_.catalog.has_file(member);
    if (kept) {
      if (Sketch stored = job_.store->read(member, weight, limit); stored.weight != 0)
        return stored;
    }
    const Catalog::Packed packed = job_.catalog.load_packed(member);
    const DoubleStrand& dna = *packed;
    Sketch sketch = sketch_of(dna, weight, kept ? std::max(limit, lasting) : limit);
    if (kept) {
      // For a far smaller partner it may be larger than the genome, and is not worth its room.
      const HashLimit stored_cut = std::min(sketch.limit, 4 * lasting);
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
