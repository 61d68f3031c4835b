#include "parallel/collection/scoring.hpp"

#include <algorithm>
#include <mutex>

#include "core/distance/sampling.hpp"
#include "core/ungapped/substitutions.hpp"

namespace klcf {
namespace {

void sum_lengths(const Batch& batch, const Comparison& comparison, std::span<DirectedTally> entries,
                 const Meter& meter) {
  const Pair pair = comparison.pair();
  const Interval wanted{batch.part(entries.front().query).letters.start,
                        batch.part(entries.back().query).letters.end};
  std::mutex mutex;
  comparison.for_each_part(wanted, 0, meter, [&](Interval starts, const Staircase& steps) {
    for (DirectedTally& entry : entries) {
      const Batch::Part& part = batch.part(entry.query);
      const Interval both = overlap(starts, part.letters);
      if (both.size() == 0) continue;
      const LengthTotals totals = total_lengths(pair.query, steps, free_length(pair), both);
      const std::scoped_lock lock(mutex);
      entry.tally.shared += totals.sum;
      entry.tally.possible = part.own_sum;
      entry.tally.longest = std::max(entry.tally.longest, totals.longest);
    }
  });
}

void sample_lengths(const Batch& batch, const Comparison& comparison,
                    std::span<DirectedTally> entries, const Meter& meter) {
  std::vector<Position> samples;
  for (const DirectedTally& entry : entries) {
    const std::vector<Position>& more = batch.part(entry.query).samples;
    samples.insert(samples.end(), more.begin(), more.end());
  }
  const std::vector<Position> lengths = comparison.lengths_at(samples, meter);
  std::span rest(lengths);
  for (DirectedTally& entry : entries) {
    const Batch::Part& part = batch.part(entry.query);
    if (part.samples.empty()) continue;
    entry.tally = sampled_tally(rest.first(part.samples.size()), part.own_lengths,
                                part.letters.size(), comparison.target().strand_size());
    rest = rest.subspan(part.samples.size());
  }
}

Tally substitutions(const Comparison& comparison, const Meter& meter) {
  const Position shortest = anchor_length(comparison.pair(), comparison.target());
  std::vector<Claim> claims;
  for (const Interval step : comparison.staircase(shortest, meter.part(0.8))) {
    if (step.size() >= shortest) claims.push_back({step.end - 1, {step.size(), step.size()}});
  }
  std::vector<Hit> anchors;
  std::mutex mutex;
  comparison.witness(claims, Side::prefix, meter.part(0.2), [&](const WitnessGoal& goal) {
    const std::scoped_lock lock(mutex);
    anchors.insert(anchors.end(), goal.witnesses().begin(), goal.witnesses().end());
  });
  std::ranges::sort(anchors, {}, &Hit::start);
  return count_substitutions(comparison.pair(), comparison.target(), anchors);
}

}  // namespace

std::optional<std::array<DirectedTally, 2>> score_both_ways(const Loner& first, const Loner& second,
                                                            const PreparedTarget& target,
                                                            const Options& options, Call& call,
                                                            Comparison::Means means,
                                                            const Meter& meter) {
  // A target lowers k to its longest record, and one pass has one k.
  if (std::min(first.text->longest_record(), second.text->longest_record()) < options.mismatches) {
    return std::nullopt;
  }
  const Comparison ahead(first.query, target, call, means);
  const std::optional<PassPlan> plan = ahead.pass_plan(Ways::both);
  const std::unique_ptr<Pass> pass =
      plan ? ahead.pass(*plan, Ways::both, meter.part(0.8)) : nullptr;
  if (!pass || !pass->of_target) return std::nullopt;

  // The way back comes first, so that its index is gone before the shared one is built.
  const LengthTotals back = [&] {
    const PreparedTarget ours(Target(*first.text, options.strands, call.workers.as_for_each()),
                              options, 1, target.shape().layout);
    return Comparison(second.query, ours, call, means)
        .finish(*pass->of_target, pass->length, meter.part(0.1));
  }();
  const LengthTotals forth = ahead.finish(pass->of_query, pass->length, meter.part(0.1));
  return std::array{
      DirectedTally{first.member, second.member, {forth.sum, first.own_sum, forth.longest}},
      DirectedTally{second.member, first.member, {back.sum, second.own_sum, back.longest}}};
}

void Scorer::score(std::size_t place, const Comparison& comparison,
                   std::span<DirectedTally> entries, const Meter& meter) {
  const Batch& batch = *family_[place].batch;
  if (measure_.metric != Metric::acs) {
    entries.front().tally = substitutions(comparison, meter);
  } else if (measure_.sample > 0) {
    sample_lengths(batch, comparison, entries, meter);
  } else if (family_.size() > 1) {
    entries.front().tally = score_relative(place, comparison, meter);
  } else {
    sum_lengths(batch, comparison, entries, meter);
  }
}

/// A parent's staircase is missing if its pair was not wanted, or if there was no room for it.
Tally Scorer::score_relative(std::size_t place, const Comparison& comparison, const Meter& meter) {
  const auto& [batch, kin, last_child] = family_[place];
  const Pair pair = comparison.pair();
  std::optional<Staircase>& parent = staircases_[kin ? kin->parent : place];
  Staircase steps =
      kin && parent ? comparison.staircase(inherit(*kin, *parent, pair.query.size(), pair.k), meter)
                    : comparison.staircase(0, meter);
  if (kin && parent && family_[kin->parent].last_child == place) {
    kept_steps_ -= parent->capacity();
    parent.reset();
  }
  const LengthTotals totals =
      total_lengths(pair.query, steps, free_length(pair), {0, pair.query.size()});
  if (last_child > 0 && kept_steps_ < MemoryPlan::kept_steps) {
    kept_steps_ += steps.capacity();
    staircases_[place] = std::move(steps);
  }
  return {totals.sum, batch->part(batch->members().start).own_sum, totals.longest};
}

}  // namespace klcf
