#include "parallel/pair/pass_plan.hpp"

#include <cmath>
#include <numeric>

#include "core/pass/relatedness.hpp"
#include "core/search/chance.hpp"
#include "core/search/costs.hpp"
#include "kernels/pass/pass_kernels.hpp"
#include "parallel/pair/strategy.hpp"

namespace klcf {
namespace {

/// The chance that a letter of the query equals one of the target, from a sample of the query.
double cross_agreement(const Text& query, const PreparedTarget& target) {
  const Histogram& counts = target.target().composition();
  constexpr Position runs = 64;
  const Position run = std::min<Position>(query.size(), 16);
  std::uint64_t equal = 0;
  std::uint64_t letters = 0;
  for (std::uint64_t r = 0; r < runs; ++r) {
    for (const Code code : query.codes().subspan((query.size() - run) * r / runs, run)) {
      equal += counts[code];
      letters += is_wildcard(code, query.alphabet()) ? 0 : 1;
    }
  }
  const double all = std::accumulate(counts.begin(), counts.end(), 1.0);
  // Composition varies along a real genome, which gives as many matches as this much more would.
  constexpr double unevenness = 1.03;
  return std::clamp(
      unevenness * static_cast<double>(equal) / all / (static_cast<double>(letters) + 1), 0.004,
      0.8);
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
        agree_(cross_agreement(query, target)),
        vector_bits_(8.0 * target.kernels().vector_bytes),
        operation_(costs::pass_operation * (target.kernels().isa == Isa::avx512 ? 1 : 1.75)),
        strategy_(target, n_) {}

  /// `unrelated` is the share of the positions that only chance matches.
  [[nodiscard]] std::optional<PassPlan> cheapest(double unrelated, bool is_dna) const {
    std::optional<PassPlan> best;
    const auto consider = [&](PassPlan plan) {
      plan.choice.cost += leftover_cost(plan.length, unrelated);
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
      const Position most = std::min({longest, target_.sweep_cap(), Pass::max_length});
      for (Position length = std::min(shortest, most); length <= most && length > k_; ++length) {
        consider(sweep(length));
      }
    }
    if (target_.pass_engine() == Engine::sweep || !is_dna) return best;
    const std::span<const SeedFamily> families = seed_families(k_);
    for (const SeedFamily& family : families) {
      if (family.length >= std::min(shortest, families.back().length) &&
          family.length <= std::max(longest, families.front().length)) {
        consider(join(family));
      }
    }
    return best;
  }

  [[nodiscard]] double cost_of_rounds(double unrelated) const {
    const double positions = n_ + (both_ ? m_ / strands_ : 0);
    // In a large index the rounds mostly test flanks, which is slower without AVX-512's bit counts.
    const double slowdown = m_ >= 1e6 && target_.kernels().isa != Isa::avx512 ? 1.3 : 1;
    return positions *
           (unrelated * slowdown * strategy_.position_cost(shortest_) + costs::related_position);
  }

 private:
  /// How many windows of the target chance gives one of the query.
  [[nodiscard]] double hits(Position length) const {
    return m_ * chance_of_match(length, k_, agree_);
  }

  /// The share of matching windows that do not just continue a match on their diagonal.
  [[nodiscard]] double first_share(Position length) const {
    return std::max(1 - agree_ - static_cast<double>(k_) / length, 0.1);
  }

  [[nodiscard]] PassPlan sweep(Position length) const {
    const double leads = n_ * hits(length) * first_share(length);
    const double steps =
        n_ * BitPlanes::strip_for(target_.text().size(), target_.kernels().vector_bytes);
    const auto digits = static_cast<double>(std::bit_width(std::max(k_, length - k_ - 1)) + 1);
    const double fill = 3.0 * length / PassSweepTile::block_rows;
    const double planes = CostModel(target_, n_, 1).planes_cost();
    return {.length = length,
            .leads = leads,
            .choice = {.cost = planes + steps * (digits + 2.5 + fill) * operation_ +
                               leads * costs::pass_lead.at(m_ < 1e6)}};
  }

  /// Of a tile of the join, with the sort's copy and a skewed composition, on all threads.
  [[nodiscard]] double join_bytes(Position prefix) const {
    constexpr double entry_bytes = 36;
    return means_.threads * entry_bytes * (n_ + m_) / std::pow(4, prefix);
  }

  /// Each letter more makes a tile's entries four times as few, and the scans of the texts four
  /// times as many. Those are dear without AVX-512, so there a tile may outgrow a core's own cache.
  [[nodiscard]] Position prefix_letters(const SeedFamily& family) const {
    const std::array<double, JoinTile::most_prefix_letters> most_entries{
        2e4, 4e4, 6e4, target_.kernels().isa == Isa::avx512 ? 1e5 : 3e5};
    Position prefix = 0;
    while (prefix < std::min(family.weight(), JoinTile::most_prefix_letters) &&
           ((n_ + m_) / std::pow(4, prefix) > most_entries.at(prefix) ||
            join_bytes(prefix) > static_cast<double>(means_.bytes) / 4)) {
      ++prefix;
    }
    return prefix;
  }

  [[nodiscard]] PassPlan join(const SeedFamily& family) const {
    const Position weight = family.weight();
    const Position free = family.length - weight;
    const Position prefix = prefix_letters(family);
    const double bucket = m_ * std::pow(agree_, weight);
    const double vectors = n_ * std::max(1.0, bucket / vector_bits_ + 0.55);
    const double passing = n_ * bucket * chance_of_match(free, k_, agree_);
    const double entry = costs::join_entry.at(m_ < 1e6) + std::pow(4, prefix) * prefix *
                                                              costs::prefix_letter * operation_ /
                                                              vector_bits_;
    double cost = 0;
    for (const SpacedSeed& seed : family.seeds) {
      const double further = seed.placements() - 1;
      cost += (n_ + m_) * entry + vectors * (2 * free + 7 * further + 10) * operation_ +
              passing * (1 + further * first_share(family.length)) * costs::join_listed;
    }
    const double leads = n_ * hits(family.length) * (1 - agree_) * 0.85;
    return {.length = family.length,
            .family = &family,
            .prefix_letters = prefix,
            .leads = leads,
            .choice = {.cost = cost + leads * costs::pass_lead.at(m_ < 1e6)},
            .bytes = static_cast<std::size_t>(join_bytes(prefix))};
  }

  /// Real genomes vary in composition, so more of their positions lack a match than Poisson's law
  /// says. A negative binomial has that tail. Its shape is that of organelles, phages and bacteria.
  [[nodiscard]] double open_share(Position length, double target_size) const {
    const double evenness = std::max(2.5, k_ / 5.0);
    const double matches = hits(length - 1) * target_size / m_;
    return std::pow(1 + matches / evenness, -evenness);
  }

  [[nodiscard]] double leftover_cost(Position length, double unrelated) const {
    const auto one_way = [&](double positions, double target_size) {
      if (length <= shortest_) return positions * costs::pass_position;
      const double open = positions * unrelated * open_share(length, target_size);
      return positions * costs::pass_position +
             strategy_.sparse_cost(open, length - 1) * target_size / m_;
    };
    return one_way(n_, m_) + (both_ ? one_way(m_ / strands_, n_ * strands_) : 0);
  }

  /// The maxima, the tables by place and the open positions; and the query as a target.
  [[nodiscard]] std::size_t shared_bytes() const {
    return static_cast<std::size_t>(2 * (n_ + m_) +
                                    (both_ ? (3 + IndexLayout::entry_bytes) * n_ * strands_ : 0));
  }

  const PreparedTarget& target_;
  bool both_;
  const PassMeans& means_;
  Position shortest_;
  Position k_;
  double n_;
  double m_;
  double strands_;
  double agree_;
  double vector_bits_;
  double operation_;
  Strategy strategy_;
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
      !target.shape().layout.is_whole() || shortest > target.sweep_cap()) {
    return std::nullopt;
  }
  const PassPlanner planner(query, target, ways, static_cast<Position>(shortest), means);
  const double unrelated =
      1 - related_share(target.pair_with(query), 2 * target.sweep_cap(), means.for_each);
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
