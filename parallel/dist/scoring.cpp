#include "parallel/dist/scoring.hpp"

#include <algorithm>
#include <mutex>

#include "core/dist/sampling.hpp"
#include "core/dist/substitutions.hpp"

namespace klcf {
namespace {

void sum_lengths(const Batch& batch, const Tallying& tallying, const Comparison& comparison,
                 std::span<DirectedTally> entries, const Meter& meter) {
  const Pair pair = comparison.pair();
  const Interval wanted{batch.part(entries.front().query).letters.start,
                        batch.part(entries.back().query).letters.end};
  std::mutex mutex;
  comparison.for_each_part(wanted, 0, meter, [&](Interval starts, const Staircase& steps) {
    for (DirectedTally& entry : entries) {
      const Batch::Part& part = batch.part(entry.query);
      const Interval both = overlap(starts, part.letters);
      if (both.size() == 0) continue;
      const std::scoped_lock lock(mutex);
      add_lengths(entry.tally, tallying, part.letters, pair.query, steps, free_length(pair), both);
    }
  });
  for (DirectedTally& entry : entries) set_possible(entry.tally, batch.part(entry.query).own);
}

/// Of one genome of a pass, once its open positions are settled.
Tally tally_after_pass(const Partner& query, const Comparison& comparison, Maxima& maxima,
                       Position pass_length, const Tallying& tallying, const Meter& meter) {
  const LengthTotals totals = comparison.finish(maxima, pass_length, meter);
  Tally tally{.shared = totals.sum, .longest = totals.longest};
  // The pass adds up only plain lengths, and those of the whole genome.
  if (tallying.by_block || tallying.scale() != LengthScale::plain) {
    const Pair pair = comparison.pair();
    tally = {};
    for_each_slice(pair.query.size(), 1 << 16, in_order, [&](Interval slice) {
      add_lengths(tally, tallying, {0, pair.query.size()}, pair.query, maxima.steps(slice, pair.k),
                  free_length(pair), slice);
    });
  }
  set_possible(tally, query.own);
  return tally;
}

void sample_lengths(const Batch& batch, const Tallying& tallying, const Comparison& comparison,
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
    entry.tally = sampled_tally(part.letters, part.samples, rest.first(part.samples.size()),
                                part.own_lengths, comparison.target().strand_size(), tallying);
    rest = rest.subspan(part.samples.size());
  }
}

Tally substitutions(const Comparison& comparison, bool by_block, const Meter& meter) {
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
  return count_substitutions(comparison.pair(), comparison.target(), anchors, by_block);
}

}  // namespace

std::optional<std::array<DirectedTally, 2>> score_both_ways(const Partner& first,
                                                            const Partner& second,
                                                            const PreparedTarget& target, Job& job,
                                                            Comparison::Means means,
                                                            const Meter& meter) {
  const Options& options = job.options;
  Call& call = job.call;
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
  Tally back = [&] {
    const PreparedTarget ours(Target(*first.text, options.strands, call.workers.as_for_each()),
                              options, 1, target.shape().layout);
    return tally_after_pass(second, Comparison(second.query, ours, call, means), *pass->of_target,
                            pass->length, job.tallying, meter.part(0.1));
  }();
  return std::array{DirectedTally{first.member, second.member,
                                  tally_after_pass(first, ahead, pass->of_query, pass->length,
                                                   job.tallying, meter.part(0.1))},
                    DirectedTally{second.member, first.member, std::move(back)}};
}

void Scorer::score(std::size_t place, const Comparison& comparison,
                   std::span<DirectedTally> entries, const Meter& meter) {
  const Batch& batch = *family_[place].batch;
  if (!is_acs(tallying_.measure.metric)) {
    entries.front().tally = substitutions(comparison, tallying_.by_block, meter);
  } else if (tallying_.measure.sample > 0) {
    sample_lengths(batch, tallying_, comparison, entries, meter);
  } else if (family_.size() > 1) {
    entries.front().tally = score_relative(place, comparison, meter);
  } else {
    sum_lengths(batch, tallying_, comparison, entries, meter);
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
  Tally tally;
  const Interval all{0, pair.query.size()};
  add_lengths(tally, tallying_, all, pair.query, steps, free_length(pair), all);
  set_possible(tally, batch->part(batch->members().start).own);
  if (last_child > 0 && kept_steps_ < MemoryPlan::kept_steps) {
    kept_steps_ += steps.capacity();
    staircases_[place] = std::move(steps);
  }
  return tally;
}

}  // namespace klcf
