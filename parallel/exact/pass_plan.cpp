#include "parallel/exact/pass_plan.hpp"

#include "core/exact/pass/relatedness.hpp"
#include "core/exact/search/chance.hpp"
#include "core/exact/search/costs.hpp"
#include "kernels/exact/pass/pass_kernels.hpp"
#include "parallel/exact/rungs.hpp"
#include "parallel/exact/strategy.hpp"

namespace klcf {
namespace {

/// Of a sample of its letters.
Histogram sampled_composition(const Text& text) {
  constexpr Position runs = 128;
  const Position run = std::min<Position>(text.size(), 16);
  Histogram counts{};
  for (std::uint64_t r = 0; r < runs; ++r) {
    for (const Code code : text.codes().subspan((text.size() - run) * r / runs, run)) {
      counts[code] += is_wildcard(code, text.alphabet()) ? 0 : 1;
    }
  }
  return counts;
}

class PassPlanner {
 public:
  PassPlanner(const Text& query, const PreparedTarget& target, Ways ways, Position shortest,
              const PassMeans& means)
      : target_(target),
        both_(ways == Ways::both),
        means_(means),
        shortest_(shortest),
        k_(target.k()),
        n_(query.size()),
        m_(target.text().size()),
        strands_(m_ / std::max<Position>(target.target().strand_size(), 1)),
        composition_(sampled_composition(query)),
        agree_(Agreement(composition_, target.target().composition()).mean),
        repeated_(repeated_cells(target.pair_with(query))),
        join_(m_, agree_, target.kernels()) {}

  /// `unrelated` is the share of the positions that only chance matches.
  [[nodiscard]] std::optional<PassPlan> cheapest(double unrelated, bool is_dna) const {
    std::optional<PassPlan> best;
    const Histogram& theirs = target_.target().composition();
    const double by_chance = without_homologue(unrelated);
    const RungPlanner forth(target_, {composition_, theirs}, {n_ * by_chance});
    // The way back has a target of its own. A scale of exactly 1 would mean this one.
    const std::optional back =
        both_ ? std::optional(RungPlanner(target_, {theirs, composition_},
                                          {m_ / strands_ * by_chance}, (n_ * strands_ + 1) / m_))
              : std::nullopt;
    const auto consider = [&](PassPlan plan) {
      plan.rounds_cost = positions() * costs::pass_position;
      if (plan.length > shortest_) {
        plan.rounds_cost +=
            forth.cost_below(plan.length) + (back ? back->cost_below(plan.length) : 0);
      }
      plan.choice.cost += plan.rounds_cost;
      plan.bytes += shared_bytes();
      if (plan.bytes <= means_.bytes && (!best || plan.choice.cost < best->choice.cost)) {
        best = plan;
      }
    };
    const Position shortest =
        std::max(chance_length(k_, agree_, std::max(m_, n_ * strands_), 40), k_ + 1);
    const Position longest = std::max({chance_length(k_, agree_, m_, 0.2), shortest, shortest_});
    if (target_.pass_engine() != Engine::join &&
        CostModel(target_, n_, 1).may_use(Engine::bitslice)) {
      const Position most = std::min({longest, target_.scan_cap(), Pass::max_length});
      for (Position length = std::min(shortest, most); length <= most && length > k_; ++length) {
        consider(sweep(length));
      }
    }
    if (target_.pass_engine() == Engine::sweep || !is_dna) return best;
    const std::vector<const SeedFamily*> families = pass_families(k_);
    for (const SeedFamily* family : families) {
      if (family->length >= std::min(shortest, families.back()->length) &&
          family->length <= std::max(longest, families.front()->length)) {
        consider(join(*family));
      }
    }
    return best;
  }

  [[nodiscard]] double cost_of_rounds(double unrelated) const {
    // Among related positions the others lie scattered, and share less of a sweep. But the few of a
    // near copy are whole insertions.
    const Strategy strategy(
        target_, std::max(n_ * unrelated, 1.0),
        1 + (costs::scattered_spacing - 1) * std::min(1 - unrelated, 2 * unrelated));
    return positions() * (unrelated * strategy.position_cost(shortest_) + costs::related_position);
  }

 private:
  [[nodiscard]] double positions() const { return n_ + (both_ ? m_ / strands_ : 0); }
  [[nodiscard]] double lead() const {
    return costs::pass_lead.at(m_ < 1e6) * handling_factor(target_.kernels());
  }

  /// The share of the positions that a pass may leave open. Small relatives, such as mitochondria,
  /// are homologous throughout, and the estimate of their related share sees only the best parts.
  [[nodiscard]] double without_homologue(double unrelated) const {
    if (m_ >= 1e5) return unrelated;
    return std::max(1 - (1 - unrelated) / costs::seen_homology, unrelated / 8);
  }

  /// How many windows of the target chance gives one of the query.
  [[nodiscard]] double hits(Position length) const {
    return m_ * chance_of_match(length, k_, agree_);
  }

  [[nodiscard]] PassPlan sweep(Position length) const {
    const double leads = n_ * hits(length) * first_share(length, k_, agree_) +
                         repeated_ / lead_starts * costs::slow_lead;
    const double steps =
        n_ * BitPlanes::strip_for(target_.text().size(), target_.kernels().vector_bytes);
    // A step takes an operation for each digit, a few more, and its share of filling the counters.
    const double operations =
        std::bit_width(std::max(k_, length - k_ - 1)) + 3.5 + 3.0 * length / SweepTile::block_rows;
    const double listed = costs::sweep_listed * handling_factor(target_.kernels());
    const double planes = CostModel(target_, n_, 1).planes_cost();
    return {.length = length,
            .leads = leads,
            .choice = {.cost = planes +
                               steps * operations * costs::sweep_operation *
                                   operation_cost(target_.kernels()) +
                               leads * (lead() + listed)}};
  }

  [[nodiscard]] PassPlan join(const SeedFamily& family) const {
    const auto bytes = [&](Position prefix) {
      return means_.threads * join_.tile_bytes(family, n_, prefix);
    };
    Position prefix = join_.prefix_letters(family, n_);
    while (prefix < std::min(family.weight(), JoinTile::most_prefix_letters) &&
           bytes(prefix) > static_cast<double>(means_.bytes) / 4) {
      ++prefix;
    }
    // Only a window that follows a mismatch is a lead, and a few share one.
    constexpr double unshared = 0.85;
    const double leads = n_ * hits(family.length) * (1 - agree_) * unshared;
    return {.length = family.length,
            .family = &family,
            .prefix_letters = prefix,
            .leads = leads,
            .choice = {.cost = join_.pass(family, n_, prefix, repeated_) + leads * lead()},
            .bytes = static_cast<std::size_t>(bytes(prefix))};
  }

  /// The maxima, the tables by address and the open positions; and the query as a target.
  [[nodiscard]] std::size_t shared_bytes() const {
    const double index_bytes = 1.0 * IndexLayout::entry_bytes / target_.shape().layout.slices;
    return static_cast<std::size_t>(2 * (n_ + m_) +
                                    (both_ ? (3 + index_bytes) * n_ * strands_ : 0));
  }

  const PreparedTarget& target_;
  bool both_;
  const PassMeans& means_;
  Position shortest_;
  Position k_;
  double n_;
  double m_;
  double strands_;
  Histogram composition_;
  double agree_;
  double repeated_;
  JoinModel join_;
};

}  // namespace

bool may_pass(Position query_size, Position target_size, std::size_t k, Engine asked) {
  // Shorter texts share their set-up in a Batch, and have Kernels::maxima.
  constexpr Position smallest = 1500;
  const bool forced = is_pass(asked);
  return (forced || asked == Engine::automatic) && k <= Pass::max_k &&
         std::min(query_size, target_size) >= (forced ? 1 : smallest) &&
         std::max(query_size, target_size) <= max_pass_size;
}

std::optional<PassPlan> plan_pass(const Text& query, const PreparedTarget& target, Ways ways,
                                  std::size_t shortest, const PassMeans& means) {
  if (!may_pass(query.size(), target.text().size(), target.k(), target.pass_engine()) ||
      target.shape().layout.stride > 1 || shortest > target.scan_cap()) {
    return std::nullopt;
  }
  const PassPlanner planner(query, target, ways, static_cast<Position>(shortest), means);
  const double unrelated =
      1 - related_share(target.pair_with(query), 2 * target.scan_cap(), means.for_each);
  const bool forced = target.pass_engine() != Engine::automatic;
  if (unrelated == 0 && !forced) return std::nullopt;
  std::optional<PassPlan> plan = planner.cheapest(unrelated, query.alphabet() == Alphabet::dna);
  if (!plan) return std::nullopt;
  plan->choice.windows = query.size();
  if (forced) return plan;
  plan->choice.rival_cost = planner.cost_of_rounds(unrelated);
  return plan->choice.cost < plan->choice.rival_cost ? plan : std::nullopt;
}

}  // namespace klcf
