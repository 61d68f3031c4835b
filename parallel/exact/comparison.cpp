#include "parallel/exact/comparison.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <numeric>
#include <utility>

#include "core/exact/search/longest.hpp"

namespace klcf {
namespace {

/// Never none of some, which would mean all.
Windows runs_within(std::span<const Interval> runs, Interval starts) {
  if (runs.empty()) return {};
  Windows mine;
  auto run = std::ranges::upper_bound(runs, starts.start, {}, &Interval::end);
  for (; run != runs.end() && run->start < starts.end; ++run) mine.push_back(overlap(*run, starts));
  return mine.empty() ? Windows{{starts.start, starts.start}} : mine;
}

/// Those that bear on some starts.
void give_steps(std::span<const Interval> steps, Interval starts, StatisticsGoal& goal) {
  auto step = std::ranges::upper_bound(steps, starts.start, {}, &Interval::start);
  Hits hits;
  for (step -= step == steps.begin() ? 0 : 1; step != steps.end() && step->start < starts.end;
       ++step) {
    if (step->end > starts.start) hits.push_back({step->start, step->end, 0});
  }
  goal.absorb(hits);
}

}  // namespace

std::size_t Comparison::useful_chunk(std::size_t target_size) {
  return std::clamp<std::size_t>(16 * target_size, part_positions,
                                 std::max<std::size_t>(target_size * 3 / 5, 6'000'000));
}

void Comparison::for_each_chunk(Interval items, const Meter& meter,
                                const std::function<void(Interval, const Meter&)>& work) const {
  // Each chunk builds the slices of an index for itself.
  const bool sliced = target_.shape().layout.slices > 1;
  const std::size_t largest =
      sliced ? means_.room : std::min(means_.room, useful_chunk(target_.text().size()));
  const std::size_t chunks = divide_up(items.size(), largest);
  if (chunks == 1) return work(items, meter);
  call_.workers.in_turn(chunks, std::min<std::size_t>(means_.room / largest, means_.threads),
                        [&](std::size_t c) { work(items.part(c, chunks), meter.one_of(chunks)); });
}

/// The lengths that need a search, if any do.
std::optional<Band> Comparison::lengths_from(std::size_t shortest) const {
  const Position longest = std::min(query_.text.longest_record(), target_.text().longest_record());
  shortest = std::max(shortest, std::size_t{target_.k()} + 1);
  if (shortest > longest) return std::nullopt;
  return Band{static_cast<Position>(shortest), longest};
}

/// Each round of the join sorts the target, so its rungs follow how much the anchors have left.
Ladder Comparison::ladder_for(const Strategy& strategy, SplitGoal& goal, Band lengths,
                              std::span<const Position> pilot) const {
  if (!strategy.may_join(query_.text.size())) return strategy.ladder(lengths);
  const Position by_chance = std::clamp(target_.scan_cap(), lengths.shortest, lengths.longest);
  std::atomic<std::size_t> open = 0;
  call_.workers.for_each(goal.size(), [&](std::size_t p) {
    open += goal[p].windows({by_chance, by_chance}).size();
  });
  const auto positions = static_cast<double>(open);
  return strategy.may_join(positions) ? strategy.ladder(lengths, positions, pilot)
                                      : strategy.ladder(lengths);
}

void Comparison::seed(const Prover& prover, SplitGoal& goal, Interval starts,
                      Position shortest) const {
  const std::size_t regions = std::min<std::size_t>(goal.size(), 8 * means_.threads - 7);
  prover.seed(
      goal, regions, [&](std::size_t r) { return Windows{starts.part(r, regions)}; }, shortest);
}

void Comparison::for_each_part(Interval starts, std::size_t shortest, const Meter& meter,
                               const std::function<void(Interval, Staircase&)>& use,
                               const Prior& prior) const {
  auto lengths = lengths_from(shortest);
  if (!lengths || starts.size() == 0) {
    Staircase known(prior.steps.begin(), prior.steps.end());
    use(starts, known);
    meter.done();
    return;
  }
  lengths->longest = std::min(lengths->longest, prior.enough);
  double open = prior.open.empty() ? starts.size() : 0;
  for (const Interval run : prior.open) open += run.size();
  if (starts.size() == query_.text.size() && prior.steps.empty() &&
      try_pass(shortest, open / starts.size(), meter, use)) {
    return;
  }

  const Strategy strategy(target_, open);
  const Prover prover(query_.text, target_, strategy, call_, means_.threads);
  const bool anchors = strategy.wants_anchors(query_.text);
  const bool endings = prior.open.empty() && strategy.wants_endings(lengths->shortest);
  for_each_chunk(starts, meter, [&](Interval chunk, const Meter& share) {
    std::deque<Windows> open_runs;
    Parts<StatisticsGoal> parts(chunk, part_positions, [&](auto& goals, Interval mine) {
      goals.emplace_back(query_.ceiling, mine,
                         open_runs.emplace_back(runs_within(prior.open, mine)));
      return mine.start;
    });
    // A plain walk visits every cell whatever is known, and needs a window at each start.
    const auto give_known = [&] {
      if (prior.steps.empty()) return;
      parts.for_each(call_.workers, [&](StatisticsGoal& part, Interval mine) {
        give_steps(prior.steps, mine, part);
      });
    };
    if (!strategy.is_plain_walk()) give_known();
    SplitGoal& goal = parts.all();
    if (anchors) seed(prover, goal, chunk, lengths->shortest);
    if (endings && (!anchors || strategy.leaves_much_open(goal[0], chunk))) {
      prover.settle_by_endings(goal, chunk, *lengths, share);
    } else {
      prover.settle(goal, ladder_for(strategy, goal, *lengths), share);
    }
    if (strategy.is_plain_walk()) give_known();
    parts.for_each(call_.workers, [&](StatisticsGoal& part, Interval mine) {
      Staircase steps = std::move(part).steps();
      use(mine, steps);
    });
  });
}

std::optional<PassPlan> Comparison::pass_plan(Ways ways, std::size_t shortest) const {
  return plan_pass(query_.text, target_, ways, shortest,
                   {means_.threads, means_.room * bytes_per_position, call_.workers.as_for_each()});
}

std::unique_ptr<Pass> Comparison::pass(const PassPlan& plan, Ways ways, const Meter& meter) const {
  return run_pass(query_.text, target_, plan, ways, call_, means_.threads, meter);
}

bool Comparison::try_pass(std::size_t shortest, double open_share, const Meter& meter,
                          const std::function<void(Interval, Staircase&)>& use) const {
  const std::optional<PassPlan> plan = pass_plan(Ways::query_only, shortest);
  // Rounds pay only for the open starts. A pass that was asked for has no rival.
  if (!plan || (!is_pass(target_.pass_engine()) &&
                plan->choice.cost > open_share * plan->choice.rival_cost)) {
    return false;
  }
  const std::unique_ptr<Pass> done = pass(*plan, Ways::query_only, meter.part(0.8));
  if (!done) return false;
  if (shortest < done->length) {
    finish(done->of_query, done->length, meter.part(0.2), shortest);
  } else {
    meter.part(0.2).done();
  }
  for_each_slice(query_.text.size(), part_positions, call_.workers.as_for_each(),
                 [&](Interval starts) {
                   Staircase steps = done->of_query.steps(starts, target_.k());
                   use(starts, steps);
                 });
  return true;
}

LengthTotals Comparison::finish(Maxima& maxima, Position pass_length, const Meter& meter,
                                std::size_t shortest) const {
  Maxima::Survey survey =
      maxima.survey(std::max(pass_length - 1, target_.k()), call_.workers.as_for_each());
  const std::span<const Position> open = survey.open;
  const std::span<Position> ends = survey.ends;
  std::optional<Band> lengths = lengths_from(shortest);
  if (lengths && lengths->shortest < pass_length && !open.empty()) {
    lengths->longest = std::min(lengths->longest, pass_length - 1);
    const Interval all{0, static_cast<Position>(open.size())};
    const Strategy strategy(target_, all.size(),
                            static_cast<double>(query_.text.size()) / all.size());
    const Prover prover(query_.text, target_, strategy, call_, means_.threads);
    const Ladder ladder = strategy.ladder_below(pass_length, *lengths);
    for_each_chunk(all, meter, [&](Interval chunk, const Meter& share) {
      search_samples(open.subspan(chunk.start, chunk.size()),
                     ends.subspan(chunk.start, chunk.size()),
                     [&](Parts<SampleGoal>& parts) { prover.settle(parts.all(), ladder, share); });
    });
  } else {
    meter.done();
  }

  maxima.settle(open, ends);
  LengthTotals totals = survey.settled;
  const Position free = free_length(pair());
  for (std::size_t i = 0; i < open.size(); ++i) {
    const Position length = length_at(open[i], ends[i], query_.text.record_at(open[i]).end, free);
    totals.sum += length;
    totals.longest = std::max(totals.longest, length);
  }
  return totals;
}

Staircase Comparison::staircase(std::size_t shortest, const Meter& meter,
                                std::span<const Interval> known) const {
  std::map<Position, Staircase> by_start;
  std::mutex mutex;
  const auto keep = [&](Interval starts, Staircase& steps) {
    // A step that starts outside its part is another part's to report.
    std::erase_if(steps, [&](Interval step) { return !starts.contains(step.start); });
    const std::scoped_lock lock(mutex);
    by_start.emplace(starts.start, std::move(steps));
  };
  for_each_part({0, query_.text.size()}, shortest, meter, keep, {.steps = known});
  std::vector<Staircase> parts;
  parts.reserve(by_start.size());
  for (auto& [start, steps] : by_start) parts.push_back(std::move(steps));
  return parts.size() == 1 ? std::move(parts[0]) : joined(parts, call_.workers.as_for_each());
}

Staircase Comparison::staircase(Inheritance known, const Meter& meter) const {
  Staircase steps;
  if (const auto lengths = lengths_from(0); lengths && !known.open.empty()) {
    const Strategy strategy(target_, query_.text.size());
    const Prover prover(query_.text, target_, strategy, call_, means_.threads);
    StatisticsGoal goal(query_.ceiling, {0, query_.text.size()}, known.open);
    SplitGoal whole(goal);
    if (strategy.wants_anchors(query_.text)) {
      prover.seed(
          whole, 1, [&](std::size_t) { return known.open; }, lengths->shortest);
    }
    prover.settle(whole, strategy.ladder(*lengths), meter);
    steps = std::move(goal).steps();
  } else {
    meter.done();
  }
  add_steps(steps, known.steps);
  return steps;
}

/// ms at a few of the samples, rising, where there are so many that knowing it pays.
std::vector<Position> Comparison::pilot(std::span<const Position> samples,
                                        const Meter& meter) const {
  constexpr std::size_t tried = 128;
  if (samples.size() < 64 * tried) return {};
  std::vector<Position> few;
  for (std::size_t i = 0; i < tried; ++i) few.push_back(samples[i * samples.size() / tried]);
  std::vector<Position> lengths = lengths_at(few, meter.part(0));
  std::ranges::sort(lengths);
  return lengths;
}

void Comparison::search_samples(std::span<const Position> samples, std::span<Position> ends,
                                const std::function<void(Parts<SampleGoal>&)>& work) const {
  const Interval all{0, static_cast<Position>(samples.size())};
  Parts<SampleGoal> parts(all, part_items, [&](auto& goals, Interval mine) {
    goals.emplace_back(query_.ceiling, samples.subspan(mine.start, mine.size()),
                       ends.subspan(mine.start, mine.size()));
    return samples[mine.start];
  });
  work(parts);
  parts.for_each(call_.workers, [&](SampleGoal& goal, Interval mine) {
    std::ranges::copy(std::move(goal).ends(), &ends[mine.start]);
  });
}

void Comparison::find_ends(std::span<const Position> samples, Band lengths,
                           std::span<Position> ends, const Meter& meter) const {
  const Interval all{0, static_cast<Position>(samples.size())};
  const Strategy strategy(target_, all.size(),
                          static_cast<double>(query_.text.size()) / all.size());
  const Prover prover(query_.text, target_, strategy, call_, means_.threads);
  const auto search = [&](Interval chunk, const auto& work) {
    search_samples(samples.subspan(chunk.start, chunk.size()),
                   ends.subspan(chunk.start, chunk.size()), work);
  };

  const std::vector<Position> tried = pilot(samples, meter);
  const Strategy::SamplePlan plan = strategy.plan_samples(query_.text, tried, lengths);
  const double first_share = plan.close ? 0.8 : 0;
  const auto before_ladder = [&](Interval chunk, const Meter& share) {
    search(chunk, [&](Parts<SampleGoal>& parts) {
      const auto regions_of = [&](std::size_t p) {
        return parts[p].surroundings(plan.anchor_reach, query_.text.size());
      };
      if (plan.anchor_reach > 0) {
        prover.seed(parts.all(), parts.size(), regions_of, lengths.shortest);
      }
      Position longest = lengths.longest;
      for (const Position rung : plan.rungs) {
        prover.prove(parts.all(), {rung, std::exchange(longest, rung - 1)}, share, true);
      }
    });
  };
  if (plan.close) {
    constexpr Position cached_samples = 512;
    const std::size_t count = divide_up(all.size(), cached_samples);
    call_.workers.for_each(count, [&](std::size_t i) {
      before_ladder(all.part(i, count), meter.part(first_share).one_of(count));
    });
  } else {
    for_each_chunk(all, meter.part(first_share), before_ladder);
  }
  if (!plan.rungs.empty()) lengths.longest = plan.rungs.back() - 1;
  for_each_chunk(all, meter.part(1 - first_share), [&](Interval chunk, const Meter& share) {
    search(chunk, [&](Parts<SampleGoal>& parts) {
      prover.settle(parts.all(), ladder_for(strategy, parts.all(), lengths, tried), share);
    });
  });
}

std::vector<Position> Comparison::lengths_at(std::span<const Position> samples,
                                             const Meter& meter) const {
  std::vector<Position> ends(samples.begin(), samples.end());
  if (const auto lengths = lengths_from(0); lengths && !samples.empty()) {
    find_ends(samples, *lengths, ends, meter);
  }
  const Position free = free_length(pair());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    ends[i] = length_at(samples[i], ends[i], query_.text.record_at(samples[i]).end, free);
  }
  return ends;
}

/// Here the rounds are the outer loop: a match in any chunk spares all of them the lower rounds.
std::optional<Match> Comparison::longest(bool swapped, Position hoped, const Meter& meter) const {
  const auto lengths = lengths_from(0);
  if (!lengths) return Match{};
  const Interval all{0, query_.text.size()};
  const Strategy strategy(target_, all.size());
  const Prover prover(query_.text, target_, strategy, call_, means_.threads);
  SharedLength length;
  // No plan has a use for more than 32 letters a piece.
  const std::size_t ample =
      strategy.is_plain_walk() ? max_genome_size : 32 * (std::size_t{target_.k()} + 1);
  const LongestSearch search{query_.text, target_.target(), query_.ceiling, swapped, ample, length};

  const bool sliced = target_.shape().layout.slices > 1;
  std::vector<Match> bests(divide_up(all.size(), sliced ? means_.room : 2 * part_positions - 1));
  const auto in_every_chunk = [&](const auto& work) {
    call_.workers.in_turn(bests.size(), sliced ? 1 : means_.threads, [&](std::size_t c) {
      const Interval starts = all.part(c, bests.size());
      Parts<LongestGoal> parts(starts, part_positions, [&](auto& goals, Interval mine) {
        goals.emplace_back(search, mine);
        return mine.start;
      });
      work(parts.all(), starts);
      for (std::size_t p = 0; p < parts.size(); ++p) bests[c] = better(bests[c], parts[p].best());
    });
  };
  if (strategy.wants_anchors(query_.text)) {
    in_every_chunk(
        [&](SplitGoal& goal, Interval starts) { seed(prover, goal, starts, length.get()); });
  }
  if (length.get() < hoped) return std::nullopt;
  Ladder ladder = strategy.ladder_for_longest(*lengths);
  for (Meter round = meter.one_of(bests.size());; round = meter.part(0)) {
    in_every_chunk([&](SplitGoal& goal, Interval) {
      prover.prove(goal, {std::max(ladder.band().shortest, length.get()), lengths->longest}, round);
    });
    if (length.get() >= ladder.band().shortest || ladder.is_at_foot()) break;
    ladder.descend();
  }
  return std::reduce(bests.begin(), bests.end(), Match{}, better);
}

void Comparison::witness(std::span<const Claim> claims, Side side, const Meter& meter,
                         const std::function<void(const WitnessGoal&)>& use) const {
  const auto lengths = lengths_from(0);
  if (!lengths || claims.empty()) return;
  const Interval all{0, static_cast<Position>(claims.size())};
  const Strategy strategy(target_, query_.text.size());
  const Prover prover(query_.text, target_, strategy, call_, means_.threads);
  const Position rare_from = target_.chance_length(1000);
  const auto make = [&](auto& goals, Interval mine) {
    goals.emplace_back(pair(), target_.target(), claims.subspan(mine.start, mine.size()), side);
    return claims[mine.start].edge;
  };
  using Key = SplitGoal::Key;
  for_each_chunk(all, meter, [&](Interval chunk, const Meter& share) {
    Parts<WitnessGoal> parts(chunk, part_items, make,
                             side == Side::prefix ? Key::last_letter : Key::first_letter);
    parts.for_each(call_.workers, [&](WitnessGoal& goal, Interval) { goal.start(rare_from); });
    prover.prove(parts.all(), *lengths, share);
    parts.for_each(call_.workers, [&](WitnessGoal& goal, Interval) {
      goal.finish();
      use(goal);
    });
  });
}

}  // namespace klcf
