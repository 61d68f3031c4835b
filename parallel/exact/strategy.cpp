#include "parallel/exact/strategy.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>
#include <numeric>

#include "core/exact/search/chance.hpp"
#include "core/exact/search/costs.hpp"
#include "core/exact/search/probes.hpp"
#include "parallel/exact/rungs.hpp"

namespace klcf {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();
constexpr Position no_length = std::numeric_limits<Position>::max();
/// Anchors that cost less than this share of the work are always worth a try.
constexpr double cheap_share = 0.1;

/// The chance matches that a window of a ladder's first round should expect. Samples share no
/// probes, so each further round is dear for them.
constexpr double first_hits_looked_up = 0.8;
constexpr double first_hits_sampled = 2.5;
constexpr std::pair first_hits_scanned{1.5, 30.0};
/// Each round expects this many times those of the one before.
constexpr double hits_growth = 3;

/// Whether any of a few words of the query, each too long for chance, occurs in the target.
bool shares_a_word(const Text& query, const Text& target, const WordShape& shape) {
  constexpr std::size_t tries = 6;
  const Position length = chance_length(0, shape.word_agreement, target.size(), 0.02);
  for (std::size_t i = 0; i < tries && length < query.size(); ++i) {
    const Code* word = query.data() + (query.size() - length) * (2 * i + 1) / (2 * tries);
    if (memmem(target.data(), target.size(), word, length) != nullptr) return true;
  }
  return false;
}

/// With a query of the same composition.
Agreement own_agreement(const PreparedTarget& target) {
  return {target.target().composition(), target.target().composition()};
}

}  // namespace

Strategy::Strategy(const PreparedTarget& target, double positions, double spacing)
    : target_(target),
      positions_(positions),
      spacing_(spacing),
      costs_(target, positions, spacing) {}

double Strategy::anchor_share() const {
  if (is_plain_walk()) return never;
  const double proof = costs_.scan_window(target_.scan_cap(), spacing_) + costs_.lead();
  if (spacing_ > 1) {
    // Each sample needs its own anchor, which is dearer than a cheap proof.
    if (proof < costs::sample_anchor) return never;
    if (costs_.may_use(Engine::seed) &&
        costs_.seed_window(target_.scan_cap(), spacing_, positions_) < costs::sample_anchor) {
      return never;
    }
  }
  return target_.engine() == Engine::seed ? 0 : costs_.index_cost() / (positions_ * proof);
}

/// Anchors remove nearly all the work, or none. Where they cost a fair part of it, a look at a few
/// words tells which.
bool Strategy::wants_anchors(const Text& query) const {
  const double share = anchor_share();
  return share < cheap_share ||
         (share < 1 && shares_a_word(query, target_.text(), target_.shape()));
}

bool Strategy::wants_endings(Position shortest) const {
  return costs_.may_use(Engine::queue) && !is_plain_walk() && !target_.target().is_self() &&
         target_.engine() != Engine::bitslice && target_.k() <= target_.kernels().max_register_k &&
         target_.scan_cap() < ending_cap && shortest < target_.scan_cap() &&
         costs_.endings_row() < costs_.ladder_row() && target_.text().size() < 1 << 13;
}

Decisions::Choice Strategy::endings(std::size_t rows) const {
  const auto count = static_cast<double>(rows);
  return {rows, count * costs_.endings_row(),
          target_.engine() == Engine::queue ? 0 : count * costs_.ladder_row()};
}

bool Strategy::leaves_much_open(const Goal& goal, Interval starts) const {
  const std::size_t open = goal.windows({target_.scan_cap(), target_.scan_cap()}).size();
  return static_cast<double>(open) * costs_.ladder_row() > starts.size() * costs_.endings_row();
}

Ladder Strategy::ladder(Band all) const {
  if (is_plain_walk()) return {0, 1, all};
  // A round of a scan costs the same at any length, so it is worth several leads a window to
  // finish in one. Lookups are cheaper for longer windows, so they start higher.
  const double row = costs_.scan_window(target_.scan_cap(), spacing_);
  double hits = std::clamp(row / (costs::leads_for_chance * costs_.lead()),
                           first_hits_scanned.first, first_hits_scanned.second);
  if (costs_.may_use(Engine::seed) && costs_.index_cost() < positions_ * row &&
      costs_.seed_window(target_.chance_length(1), spacing_, positions_) < row) {
    hits = spacing_ > 1 ? first_hits_sampled : first_hits_looked_up;
  }
  const Position first = target_.chance_length(hits);
  return {first, std::max<Position>(first - target_.chance_length(hits_growth * hits), 1), all};
}

double Strategy::joined_window(Position length, double spacing, double count) const {
  double least = never;
  for (const auto& [family, sorting, probe] : target_.join_rounds()) {
    if (family->length > length) break;
    least =
        std::min(least, sorting / count + probe * spacing / (spacing + (length - family->length)));
  }
  return least;
}

bool Strategy::may_join(double positions) const {
  const Position length = target_.chance_length(1);
  const double joined =
      costs::join_margin * joined_window(length, spacing_, std::max(positions, 1.0));
  return joined < costs_.scan_window(length, spacing_) &&
         joined < costs_.seed_window(length, spacing_, positions_);
}

Ladder Strategy::ladder(Band all, double positions, std::span<const Position> pilot) const {
  // The longest of the pilot stand for the positions that are settled already.
  const double open = static_cast<double>(pilot.size()) * std::min(positions / positions_, 1.0);
  pilot = pilot.first(static_cast<std::size_t>(open));
  return {RungPlanner(target_, own_agreement(target_), {positions, spacing_, pilot}).rungs(), all};
}

Ladder Strategy::ladder_below(Position length, Band all) const {
  const double share =
      own_agreement(target_).open_share(length, target_.k(), target_.text().size());
  return {RungPlanner(target_, own_agreement(target_), {positions_ / std::max(share, 1e-9)})
              .rungs_below(length),
          all};
}

/// Between close relatives, one walk along the whole genome is cheaper than finding each sample's
/// long match by itself. It pays for every letter and every mismatch.
bool Strategy::is_close(std::span<const Position> pilot) const {
  if (pilot.empty() || !costs_.may_use(Engine::seed) || !target_.shape().layout.is_whole()) {
    return false;
  }
  const Position typical = pilot[pilot.size() / 2];
  const double walk = spacing_ * (costs::walk_letter + costs::walk_mismatch * (target_.k() + 1.0) /
                                                           std::max<Position>(typical, 1));
  return typical > close_length() && walk < costs::close_sample;
}

Strategy::SamplePlan Strategy::plan_samples(const Text& query, std::span<const Position> pilot,
                                            Band all) const {
  constexpr Position reach = 96;
  if (is_close(pilot)) return {static_cast<Position>(2 * spacing_) + reach, {close_length()}, true};
  if (wants_anchors(query)) return {reach};
  return {0, upper_rungs(pilot, all)};
}

std::vector<Position> Strategy::upper_rungs(std::span<const Position> pilot, Band all) const {
  if (pilot.empty() || is_plain_walk() || !costs_.may_use(Engine::seed)) return {};
  const auto round_cost = [&](Position length, double share) {
    return share * std::min({costs_.scan_window(length, spacing_),
                             costs_.seed_window(length, spacing_, share * positions_),
                             joined_window(length, spacing_, share * positions_)});
  };
  const auto share_below = [&](Position length) {
    const auto below = std::ranges::count_if(pilot, [&](Position found) { return found < length; });
    return (static_cast<double>(below) + 1) / (static_cast<double>(pilot.size()) + 1);
  };
  // A rung is worth its cost if what it settles would have cost more on the ladder's first.
  const Position first = ladder(all).band().shortest;
  std::vector<Position> rungs;
  double open = 1;
  const std::size_t exact_pieces = (target_.k() + std::size_t{1}) * target_.shape().length;
  for (auto length = static_cast<Position>(std::min<std::size_t>(all.longest, exact_pieces));
       length > first + 2; length = length / 3 * 2) {
    if (round_cost(length, open) >
        round_cost(first, open) - round_cost(first, share_below(length))) {
      continue;
    }
    rungs.push_back(length);
    open = share_below(length);
  }
  return rungs;
}

Ladder Strategy::ladder_for_longest(Band all) const {
  if (is_plain_walk()) return {0, 1, all};
  const Position first = target_.chance_length(6 / positions_);
  return {first, std::max<Position>(first - target_.chance_length(60 / positions_), 1), all};
}

std::optional<Strategy::Joining> Strategy::joining(const WindowSample& windows) const {
  constexpr Position longest = WindowSample::long_window;  // It stands for all the long ones.
  constexpr double if_asked = 1e12;
  if (windows.count() == 0 || target_.join_rounds().empty()) return std::nullopt;
  const bool is_asked = target_.pass_engine() == Engine::join;
  const double spacing = windows.short_spacing();
  const auto count = static_cast<double>(windows.count());
  std::array<double, longest + 1> counts{};
  windows.for_each(
      [&](Position length, double weight) { counts.at(std::min(length, longest)) += weight; });
  std::array<double, longest + 1> rivals{};  // What each would take otherwise.
  const double outlay = costs_.share_of_round(costs_.index_cost()) / count;
  for (Position length = 0; length <= longest; ++length) {
    if (counts.at(length) == 0 || (length == longest && !is_asked)) continue;
    rivals.at(length) = is_asked ? if_asked
                                 : std::min(costs_.scan_window(length, spacing),
                                            costs_.seed_window(length, spacing, count) + outlay);
  }
  const double at_stake = std::inner_product(counts.begin(), counts.end(), rivals.begin(), 0.0);

  std::optional<Joining> best;
  double most_saved = 0;
  for (const auto& [family, sorting, probe] : target_.join_rounds()) {
    if (at_stake - costs::join_margin * sorting <= most_saved) continue;
    Decisions::Choice choice{.cost = sorting};
    for (Position length = family->length; length <= longest; ++length) {
      if (counts.at(length) == 0) continue;
      choice.cost += counts.at(length) * probe * spacing / (spacing + (length - family->length));
      choice.rival_cost += counts.at(length) * rivals.at(length);
      const double saved = choice.rival_cost - costs::join_margin * choice.cost;
      if (saved <= most_saved) continue;
      most_saved = saved;
      best = {family, {family->length, length == longest ? no_length : length}, choice};
    }
  }
  if (best && is_asked) best->choice.rival_cost = 0;
  return best;
}

Strategy::Split Strategy::split(const WindowSample& windows) const {
  const Split none{no_length, {}};
  const bool asked = target_.engine() == Engine::seed;
  if (!costs_.may_use(Engine::seed)) return none;
  const double spacing = windows.spacing();
  const auto count = static_cast<double>(windows.count());
  const auto scan_cost = [&](Position length) { return costs_.scan_window(length, spacing); };
  const double outlay = asked ? 0 : costs_.share_of_round(costs_.index_cost());
  if (outlay > 0 && windows.sum(scan_cost) < outlay) return none;

  // Lookups get cheaper with length, and faster than a scan does.
  const auto seed_wins = [&](Position length) {
    const double rival = costs_.scan_window(length, spacing);
    return costs_.seed_window(length, spacing, count) < (asked ? 2 * rival + 500 : rival);
  };
  Position low = target_.k();
  Position high = target_.plans(windows.count()).cap();
  if (high <= low || !seed_wins(high)) return none;
  while (high - low > 1) {
    const Position middle = low + (high - low) / 2;
    (seed_wins(middle) ? high : low) = middle;
  }
  const auto of_long = [&](auto cost) {
    return windows.sum([&](Position length) { return length >= high ? cost(length) : 0; });
  };
  const double cost =
      of_long([&](Position length) { return costs_.seed_window(length, spacing, count); });
  const double rival = of_long(scan_cost);
  if (!asked && cost + outlay > rival) return none;
  return {high, {.cost = cost, .rival_cost = asked ? 0 : rival}};
}

Strategy::Scan Strategy::scan(std::span<const Interval> probes) const {
  double steps = 0;
  Position reach = 0;
  for (const Interval probe : probes) {
    steps += std::min(probe.end - reach, probe.size() / 3 + 2);
    reach = probe.end;
  }
  const double queue = costs_.may_use(Engine::queue)
                           ? static_cast<double>(covered_rows(probes)) * costs_.queue_row()
                           : never;
  const double slices =
      costs_.may_use(Engine::bitslice)
          ? steps * costs_.bitslice_step() + costs_.share_of_round(costs_.planes_cost())
          : never;
  const double rival = std::max(queue, slices);
  return {slices < queue ? Engine::bitslice : Engine::queue,
          {probes.size(), std::min(queue, slices), rival == never ? 0 : rival}};
}

double Strategy::cost_of(std::span<const Interval> windows) const {
  if (windows.empty()) return 0;
  if (is_plain_walk()) {
    const double per_cell =
        target_.engine() == Engine::scalar ? costs::scalar_cell : costs::walk_cell;
    return static_cast<double>(covered_rows(windows)) * target_.text().size() * per_cell;
  }
  const WindowSample sample(windows);
  const double spacing = sample.spacing();
  const Position seed_from = split(sample).seed_from;
  return sample.sum([&](Position length) {
    const bool by_chance = length <= target_.scan_cap();
    const double proof = length >= seed_from ? costs_.seed_window(length, spacing, positions_)
                                             : costs_.scan_window(length, spacing);
    const double least = std::min(proof, joined_window(length, spacing, positions_));
    return by_chance ? costs::rounds_for_chance * least + costs::leads_for_chance * costs_.lead()
                     : least + costs_.lead();
  });
}

double Strategy::position_cost(Position shortest) const {
  const Position length = target_.chance_length(first_hits_looked_up);
  if (shortest >= length) {  // One round, with few leads.
    return std::min({costs_.seed_window(shortest, 1, positions_) + costs_.index_cost() / positions_,
                     costs_.scan_window(shortest, 1), joined_window(shortest, 1, positions_)}) +
           costs_.lead();
  }
  const double slowdown = target_.text().size() >= 1e6 && target_.kernels().isa != Isa::avx512
                              ? costs::narrow_flanks
                              : 1;
  const double by_index =
      costs::rounds_for_chance * slowdown * costs_.seed_window(length, 1, positions_) +
      costs::leads_for_chance * costs_.lead() + costs_.index_cost() / positions_;
  const double by_join =
      may_join(positions_)
          ? RungPlanner(target_, own_agreement(target_), {positions_, spacing_}).cost() / positions_
          : never;
  return std::min({by_index, by_join, costs::scanned_ladder * costs_.ladder_row()});
}

double Strategy::preparation_cost() const {
  if (is_plain_walk()) return 0;
  const bool indexed = anchor_share() < 1 || spacing_ > 1;
  return (indexed ? costs_.index_cost() : 0) + (costs_.slices() ? costs_.planes_cost() : 0);
}

std::size_t Strategy::preparation_bytes() const {
  const std::size_t text = target_.text().size();
  if (is_plain_walk()) return text;
  const bool indexed = anchor_share() < 1 || spacing_ > 1;
  return text + (indexed ? WordIndex::bytes_for(target_.shape()) : 0) +
         (costs_.slices() ? target_.plane_bytes() : 0);
}

}  // namespace klcf
