#include "parallel/aligned/ani/screen_plan.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "core/base/system/hash.hpp"
#include "parallel/aligned/ani/sketch_join.hpp"

namespace klcf {
namespace {

/// In nanoseconds on one core.
struct ScreenCosts {
  double prepared_base = 5;
  double unrelated_pair = 1500;
  double unrelated_base = 1;  ///< Of the pair's smaller genome.
  double new_word = 60;       ///< To sketch it and look it up.
  double kept_word = 10;
  double shared_word = 3;  ///< In a related pair.
};

constexpr ScreenCosts screen_costs{};

/// The sizes of the genomes that those of one side are paired with.
class Partners {
 public:
  Partners(const AniJob& job, const PairSet& pairs, Interval places) {
    for (Member place = places.start; place < places.end; ++place) {
      sizes_.push_back(job.bases_of(pairs[place]));
    }
    std::ranges::sort(sizes_);
    for (const Position size : sizes_) bases_before_.push_back(bases_before_.back() + size);
  }

  [[nodiscard]] double count() const { return static_cast<double>(sizes_.size()); }
  [[nodiscard]] double bases() const { return bases_before_.back(); }

  /// 0 if there is none.
  [[nodiscard]] Position smallest_from(std::size_t size) const {
    const auto found = std::ranges::lower_bound(sizes_, size);
    return found == sizes_.end() ? 0 : *found;
  }

  [[nodiscard]] double alignment_cost(Position size) const {
    const auto smaller = std::ranges::lower_bound(sizes_, size) - sizes_.begin();
    return count() * screen_costs.unrelated_pair +
           (bases_before_[smaller] + (count() - static_cast<double>(smaller)) * size) *
               screen_costs.unrelated_base;
  }

 private:
  std::vector<Position> sizes_;
  std::vector<double> bases_before_{0};
};

/// A related pair is aligned in any case, and its genomes prepared, so the costs leave that out.
class ScreenPlanner {
 public:
  ScreenPlanner(const AniJob& job, const PairSet& pairs, std::size_t room, double related)
      : job_(job),
        pairs_(pairs),
        room_(room),
        related_(related),
        of_rows_(job, pairs,
                 {pairs.among ? 0 : static_cast<Member>(pairs.rows.size()), pairs.size()}),
        of_others_(job, pairs, {0, static_cast<Member>(pairs.rows.size())}) {}

  /// A small genome makes every sketch dense, so it tries leaving out ever larger ones.
  [[nodiscard]] std::vector<bool> cheapest() const {
    Choice best = from_size(0);
    const std::size_t smallest = std::min(of_rows_.smallest_from(1), of_others_.smallest_from(1));
    for (std::size_t size = std::max<std::size_t>(smallest, 1);
         of_rows_.smallest_from(size) + of_others_.smallest_from(size) > 0;) {
      size = 2 * size;
      if (Choice next = from_size(size); next.cost < best.cost) best = std::move(next);
    }
    return std::move(best.is_indexed);
  }

 private:
  struct Choice {
    std::vector<bool> is_indexed;
    double cost = 0;
  };

  [[nodiscard]] double preparation_cost(double bases, const Partners& partners) const {
    return screen_costs.prepared_base * bases * (1 - std::min(1.0, related_ * partners.count()));
  }

  [[nodiscard]] Choice from_size(std::size_t least) const {
    Choice choice{std::vector<bool>(pairs_.size())};
    const auto rows = static_cast<Member>(pairs_.rows.size());
    add_side({0, rows}, of_rows_, of_others_, least, choice);
    add_side({rows, pairs_.size()}, of_others_, of_rows_, least, choice);
    return choice;
  }

  void add_side(Interval places, const Partners& partners, const Partners& theirs,
                std::size_t least, Choice& choice) const {
    const double preparing = preparation_cost(partners.bases(), theirs);
    const Position smallest = partners.smallest_from(least);
    bool any_direct = false;
    for (Member place = places.start; place < places.end; ++place) {
      const Position size = job_.bases_of(pairs_[place]);
      const bool may_index = size >= least && smallest > 0 && job_.can_judge(pairs_[place]);
      const auto direct = [&] { return (1 - related_) * partners.alignment_cost(size); };
      const double indexed = may_index ? index_cost(pairs_[place], smallest, partners) : HUGE_VAL;
      // A genome far larger than the rest may be cheaper to align than to sketch for them.
      choice.is_indexed[place] =
          may_index &&
          (size / 8 < smallest ? indexed < HUGE_VAL
                               : indexed < direct() + preparation_cost(size, partners) + preparing);
      // Where none is indexed, each pair is met from both sides.
      choice.cost += choice.is_indexed[place] ? indexed : direct() / (smallest > 0 ? 1 : 2);
      any_direct = any_direct || !choice.is_indexed[place];
    }
    if (any_direct) choice.cost += preparing;
  }

  [[nodiscard]] double index_cost(Member member, Position smallest,
                                  const Partners& partners) const {
    const Sieve& sieve = job_.screen_rule();
    const Position size = job_.bases_of(member);
    const HashLimit limit = sieve.limit(std::min(size, smallest));
    const double words = size * static_cast<double>(limit) / all_hashes;
    if (words > static_cast<double>(most_sketch_words(room_))) return HUGE_VAL;
    const bool is_stored =
        job_.store && job_.catalog.has_file(member) && limit <= 4 * sieve.lasting_limit(size);
    const bool is_kept = is_stored || job_.catalog.sketch(member).serves(sieve.weight(), limit);
    if (job_.catalog.pack_with(member, sieve.weight(), limit) != nullptr && related_ == 0) return 0;
    const double own = is_kept ? screen_costs.kept_word : screen_costs.new_word;
    return words * (own + related_ * partners.count() / 2 * screen_costs.shared_word);
  }

  const AniJob& job_;
  const PairSet& pairs_;
  std::size_t room_;
  double related_;
  Partners of_rows_;
  Partners of_others_;
};

double related_share(const AniJob& job, PairScreen& screen, const PairSet& pairs) {
  // Beside the alignment of larger genomes, the index costs little whatever they share.
  constexpr Position largest = 1'000'000;
  constexpr std::size_t tries = 16;
  // A few queries should open no file whose sketch is kept.
  const bool are_kept =
      job.store || (!pairs.others.empty() && job.catalog.packed(pairs.others[0]) != nullptr);
  if (are_kept && !pairs.among && pairs.rows.size() < 2 * tries) return 0;
  std::atomic<std::size_t> related = 0;
  job.call.workers.for_each(tries, [&](std::size_t draw) {
    const MemberPair pair = pairs.drawn(draw);
    if (std::max(job.bases_of(pair.first), job.bases_of(pair.second)) < largest &&
        screen.passes_easily(pair)) {
      ++related;
    }
  });
  return static_cast<double>(related) / tries;
}

}  // namespace

MemberPair PairSet::drawn(std::uint64_t number) const {
  const auto row =
      static_cast<Member>(scramble(number + 1) % std::min<std::size_t>(rows.size(), size() - 1));
  const Interval partners = partners_of(row);
  return {rows[row], (*this)[partners.start + scramble(~number) % partners.size()]};
}

ScreenPlan plan_screen(const AniJob& job, PairScreen& screen, const PairSet& pairs,
                       std::size_t room) {
  if (!job.sieve || pairs.pairs_before(pairs.rows.size()) == 0) {
    return {std::vector<bool>(pairs.size())};
  }
  const double related = related_share(job, screen, pairs);
  return {ScreenPlanner(job, pairs, room, related).cheapest(), related};
}

}  // namespace klcf
