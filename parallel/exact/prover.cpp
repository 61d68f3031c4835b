#include "parallel/exact/prover.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "core/exact/paper/walks.hpp"
#include "core/exact/search/costs.hpp"
#include "core/exact/search/longest.hpp"
#include "core/exact/search/probes.hpp"
#include "kernels/exact/pass/pass_kernels.hpp"
#include "parallel/exact/parts.hpp"

namespace klcf {
namespace {

template <class T>
std::span<const T> part_of(std::span<const T> items, std::size_t index, std::size_t parts) {
  const std::size_t first = index * items.size() / parts;
  return items.subspan(first, (index + 1) * items.size() / parts - first);
}

/// Runs of windows that one RowTile can take.
std::vector<std::span<const Interval>> row_runs(const Text& query,
                                                std::span<const Interval> windows,
                                                std::size_t max_rows) {
  std::vector<std::span<const Interval>> runs;
  while (!windows.empty()) {
    const Position first = windows.front().start;
    const auto limit = std::min<std::size_t>(query.record_at(first).end, first + max_rows);
    std::size_t count = 1;
    while (count < windows.size() && windows[count].start < limit &&
           windows[count].start <= windows[count - 1].end) {
      ++count;
    }
    runs.push_back(windows.first(count));
    windows = windows.subspan(count);
  }
  return runs;
}

/// By a sample of them, whether the lookups' words are far more common than chance makes any.
bool reads_full_buckets(std::span<const Lookup> lookups, const SeedPlans& plans,
                        const WordIndex& index) {
  const WordShape& shape = index.shape();
  if (shape.is_cached()) return false;
  std::size_t entries = 0;
  std::size_t usual = 0;
  for (std::size_t i = 0; i < lookups.size(); i += 1 + lookups.size() / 64) {
    const Position letters = plans.pieces()[lookups[i].piece].letters;
    entries += index.bucket(lookups[i].word, letters).size();
    usual += (shape.size >> shape.bits * letters) + 1;
  }
  return entries > 4 * usual + 4096;
}

std::size_t count_of(std::span<const Windows> parts) {
  std::size_t count = 0;
  for (const Windows& part : parts) count += part.size();
  return count;
}

}  // namespace

void Prover::record(Engine engine, const Decisions::Choice& choice) const {
  if (call_.reporter.wants_notes()) call_.decisions.record(engine, choice);
}

void Prover::seed(Receiver& goal, std::size_t tasks,
                  const std::function<Windows(std::size_t)>& regions_of, Position shortest) const {
  target_.for_each_index(call_.workers, [&](const WordIndex& index) {
    call_.workers.for_each(tasks, [&](std::size_t task) {
      const Windows regions = regions_of(task);
      Findings findings(goal, std::max(shortest, pair_.k + 1));
      target_.kernels().anchors({pair_, index, regions}, findings);
      findings.hand_over();
      if (call_.reporter.wants_notes()) call_.decisions.record_anchors(covered_rows(regions));
      call_.reporter.advance(0);
    });
  });
}

void Prover::settle(SplitGoal& goal, Ladder ladder, const Meter& meter) const {
  constexpr double first_share = 0.7;
  const auto has_windows = [&](Band band) {
    std::atomic<bool> found = false;
    call_.workers.for_each(goal.size(), [&](std::size_t p) {
      if (!found && !goal[p].windows(band).empty()) found = true;
    });
    return found.load();
  };
  // An empty round nearly always means that nothing is left, which one look can confirm.
  for (Meter round = meter.part(first_share);; round = meter.part(0)) {
    const bool busy = prove(goal, ladder.band(), round, !ladder.is_at_foot());
    if (ladder.is_at_foot() || (!busy && !has_windows(ladder.rest()))) break;
    ladder.descend();
  }
  meter.part(1 - first_share).done();
}

void Prover::settle_by_endings(SplitGoal& goal, Interval starts, Band lengths,
                               const Meter& meter) const {
  const Interval ends{starts.start, std::min(starts.end + ending_cap, pair_.query.size())};
  const Decisions::Choice choice = strategy_.endings(ends.size());
  record(Engine::queue, choice);
  const std::size_t tiles =
      std::min(tiles_for(choice.cost, threads_), divide_up(ends.size(), 1024));
  SharedLength longest;
  call_.workers.collect(goal, lengths.shortest, tiles, [&](std::size_t t, Findings& findings) {
    longest.raise(target_.kernels().endings(pair_, ends.part(t, tiles), findings));
    meter.one_of(tiles).done();
  });
  if (longest.get() == ending_cap) prove(goal, {ending_cap, lengths.longest}, meter.part(0));
}

template <class Change>
WindowSample Prover::revise(Parts& parts, const Change& change) const {
  std::vector<WindowSample> samples(parts.size());
  call_.workers.for_each(parts.size(), [&](std::size_t p) {
    change(p, parts[p]);
    samples[p] = WindowSample(parts[p]);
  });
  for (std::size_t p = 1; p < samples.size(); ++p) samples[0] += samples[p];
  return std::move(samples[0]);
}

bool Prover::prove(SplitGoal& goal, Band band, const Meter& meter, bool more_follow) const {
  const bool plain = strategy_.is_plain_walk();
  std::atomic<bool> busy = false;
  Parts parts(goal.size());
  WindowSample sample = revise(parts, [&](std::size_t p, Windows& windows) {
    windows = windows_of(goal[p], band);
    if (!windows.empty()) busy = true;
    if (plain) {
      walk(goal[p], band.shortest, std::exchange(windows, {}), meter.one_of(goal.size()));
    } else if (goal.keep() == Goal::Keep::frontier) {
      thin_out(goal[p], band, windows);
    }
  });
  if (plain) return busy;
  double joined = 0;
  if (const auto joining = strategy_.joining(sample)) {
    joined = join({goal, more_follow ? pair_.k + 1 : band.shortest, meter}, *joining, parts);
    sample = revise(parts, [](std::size_t, const Windows&) {});
  }
  share_out({goal, band.shortest, meter.part(1 - joined)}, std::move(parts), sample, more_follow);
  return busy;
}

double Prover::join(const Round& round, const Strategy::Joining& joining, Parts& parts) const {
  // The addresses of their planes must stay below 2^31, and their tiles small.
  constexpr std::size_t most_probes = 1 << 21;
  const auto is_taken = [&](Interval window) {
    return window.size() >= joining.lengths.shortest && window.size() <= joining.lengths.longest;
  };
  const std::size_t all = count_of(parts);
  Parts taken(parts.size());
  call_.workers.for_each(parts.size(), [&](std::size_t p) {
    std::ranges::copy_if(parts[p], std::back_inserter(taken[p]), is_taken);
    std::erase_if(parts[p], is_taken);
    taken[p] = probes_for(taken[p], joining.family->length);
  });
  const std::size_t windows = all - count_of(parts);
  record(Engine::join, {windows, joining.choice.cost, joining.choice.rival_cost});
  const double share = static_cast<double>(windows) / static_cast<double>(all);
  const Windows probes = joined_probes(taken);
  const std::size_t batches = divide_up(probes.size(), most_probes);
  for (std::size_t b = 0; b < batches; ++b) {
    const std::span batch = part_of<Interval>(probes, b, batches);
    Parts crowded(1);
    crowded[0] = join_probes({round.goal, round.shortest, round.meter.part(share).one_of(batches)},
                             *joining.family, {batch.begin(), batch.end()});
    scan({round.goal, round.shortest, round.meter.part(0)}, std::move(crowded));
  }
  return share;
}

/// The seeds go one after the other, so a probe that floods one is spared the rest.
Windows Prover::join_probes(const Round& round, const SeedFamily& family, Windows probes) const {
  const BasePlanes& theirs = target_.base_planes(call_.workers);
  const JoinModel model(pair_.target.size(), target_.letter_agreement(), target_.kernels());
  std::optional<BasePlanes> ours;
  Windows left;
  for (std::size_t seed = 0; seed < family.seeds.size(); ++seed) {
    if (!ours) ours.emplace(pair_.query, probes, call_.workers.as_for_each());
    const Position prefix = model.prefix_letters(
        family, static_cast<double>(probes.size()) * family.seeds[seed].placements());
    const std::size_t tiles = std::size_t{1} << 2 * prefix;
    std::vector<std::vector<Position>> crowded(tiles);
    call_.workers.collect(
        round.goal, round.shortest, tiles, [&](std::size_t t, Findings& findings) {
          target_.kernels().pass->join_probes(
              {{*ours, theirs, family, seed, prefix, static_cast<Position>(t)}, pair_, probes},
              findings, crowded[t]);
          round.meter.one_of(tiles * family.seeds.size()).done();
        });
    for (const std::vector<Position>& some : crowded) {
      for (const Position probe : some) {
        if (probes[probe].size() > 0) left.push_back(std::exchange(probes[probe], {0, 0}));
        ours.reset();
      }
    }
    if (!ours) std::erase(probes, Interval{0, 0});
  }
  keep_innermost(left);
  return left;
}

/// The long windows go to the word index, and the rest to a scan.
void Prover::share_out(const Round& round, Parts parts, const WindowSample& sample,
                       bool more_follow) const {
  if (sample.count() == 0) return round.meter.done();
  const auto& [goal, shortest, meter] = round;
  const Strategy::Split split = strategy_.split(sample);
  const auto is_short = [&](Interval window) { return window.size() < split.seed_from; };
  Parts short_ones(parts.size());
  call_.workers.for_each(parts.size(), [&](std::size_t p) {
    const auto count = static_cast<std::size_t>(std::ranges::count_if(parts[p], is_short));
    if (count == parts[p].size()) {
      std::swap(parts[p], short_ones[p]);
    } else if (count > 0) {
      short_ones[p].reserve(count);
      std::ranges::copy_if(parts[p], std::back_inserter(short_ones[p]), is_short);
      std::erase_if(parts[p], is_short);
    }
  });
  const double short_share =
      static_cast<double>(count_of(short_ones)) / static_cast<double>(sample.count());
  if (count_of(parts) > 0) {
    const Position kept = more_follow ? pair_.k + 1 : shortest;
    Parts crowded(1);
    crowded[0] = look_up({goal, kept, meter.part(1 - short_share)}, std::move(parts), split.seed);
    scan({goal, shortest, meter.part(0)}, std::move(crowded));
  }
  scan({goal, shortest, meter.part(short_share)}, std::move(short_ones));
}

Windows Prover::windows_of(const Goal& goal, Band band) const {
  band.longest = std::min(band.longest, pair_.target.longest_record());
  return band.shortest <= band.longest ? goal.windows(band) : Windows();
}

/// Near the end of a record the windows are so short that they match all over the target. The best
/// match in a small part of it makes them longer, or settles them, for a tiny share of the leads.
void Prover::thin_out(Goal& goal, Band band, Windows& windows) const {
  for (std::size_t diagonals = 128; diagonals < pair_.target.size() / 4; diagonals *= 8) {
    if (windows.empty() || band.shortest >= target_.common_length()) return;
    // Those that are expected in these diagonals, and whose leads would cost more than the scan.
    const auto scanned = static_cast<double>(diagonals);
    const Position common =
        target_.chance_length(std::max({30.0, 0.5 * pair_.target.size() / scanned, scanned / 256}));
    Windows chosen;
    std::ranges::copy_if(windows, std::back_inserter(chosen),
                         [&](Interval w) { return w.size() < common; });
    if (chosen.empty()) continue;
    const std::size_t tiles = divide_up(diagonals, 1 << 15);
    call_.workers.collect(goal, band.shortest, tiles, [&](std::size_t t, Findings& findings) {
      target_.kernels().queue(
          {pair_, chosen, Interval{0, static_cast<Position>(diagonals)}.part(t, tiles)}, findings);
    });
    call_.reporter.advance(0);
    windows = windows_of(goal, band);
  }
}

void Prover::walk(Goal& goal, Position shortest, std::span<const Interval> windows,
                  const Meter& meter) const {
  if (windows.empty()) return meter.done();
  const Engine engine = target_.engine();
  record(engine, {.windows = windows.size()});
  const LceIndex* index =
      engine == Engine::lce ? &lce_.get([&] { return lce_index_of(pair_); }) : nullptr;
  // A walk runs about one match past its rows, so there should be many matches to a tile. With few
  // mismatches, where lce is used, matches are long.
  const std::size_t max_rows = (index != nullptr ? 1 << 20 : 1 << 13) + 128 * std::size_t{pair_.k};
  const auto runs = row_runs(pair_.query, windows, max_rows);
  const Interval all{0, pair_.target.size()};
  const double cells = static_cast<double>(covered_rows(windows)) * all.size();
  const std::size_t columns = std::min<std::size_t>(
      divide_up(std::min<std::size_t>(tiles_for(cells, threads_), 16 * threads_ - 15), runs.size()),
      all.size());

  const std::size_t tiles = runs.size() * columns;
  call_.workers.collect(goal, shortest, tiles, [&](std::size_t t, Findings& findings) {
    RowTile tile(pair_, runs[t / columns], findings);
    const Interval diagonals = all.part(t % columns, columns);
    const std::size_t width = 64 + (std::size_t{1} << 22) / (tile.rows().size() + pair_.k);
    const std::size_t slices = divide_up(diagonals.size(), width);
    for (std::size_t s = 0; s < slices; ++s) {
      call_.workers.check();
      if (index != nullptr) {
        walk_lce(tile, diagonals.part(s, slices), *index);
      } else if (engine == Engine::scalar) {
        walk_scalar(tile, diagonals.part(s, slices));
      } else {
        walk_constant_space(tile, diagonals.part(s, slices));
      }
      meter.one_of(tiles * slices).done();
    }
  });
}

/// A tile is a band of probes by a band of diagonals. Cutting both ways keeps every core busy
/// whether it is the query or the target that is short.
void Prover::scan(const Round& round, Parts parts) const {
  const std::size_t windows = count_of(parts);
  if (windows == 0) return;
  call_.workers.for_each(
      parts.size(), [&](std::size_t p) { parts[p] = probes_for(parts[p], target_.scan_cap()); });
  const Windows probes = joined_probes(parts);
  const auto [engine, choice] = strategy_.scan(probes);
  record(engine, {windows, choice.cost, choice.rival_cost});
  const Kernels& kernels = target_.kernels();
  const BitPlanes* planes = engine == Engine::bitslice ? &target_.planes(call_.workers) : nullptr;

  // Diagonals are dealt in whole passes of the kernel.
  const Position width = planes != nullptr ? planes->strip() : pair_.target.size();
  const Position pass = planes != nullptr ? BitPlanes::row_group : 2 * kernels.vector_bytes;
  const Interval passes{0, static_cast<Position>(divide_up(width, pass))};
  const std::size_t wanted =
      tiles_for(choice.cost + costs::probe * static_cast<double>(probes.size()), threads_);
  const std::size_t bands =
      std::clamp<std::size_t>(covered_rows(probes) / (64 * std::size_t{target_.scan_cap()}), 1,
                              std::min(wanted, probes.size()));
  const std::size_t columns = std::min<std::size_t>(divide_up(wanted, bands), passes.size());

  const std::size_t tiles = bands * columns;
  call_.workers.collect(round.goal, round.shortest, tiles, [&](std::size_t t, Findings& findings) {
    const Interval mine = passes.part(t % columns, columns);
    const ScanTile tile{pair_,
                        part_of<Interval>(probes, t / columns, bands),
                        {mine.start * pass, std::min(mine.end * pass, width)}};
    if (planes != nullptr) {
      kernels.bitslice(tile, *planes, findings);
    } else {
      kernels.queue(tile, findings);
    }
    round.meter.one_of(tiles).done();
  });
}

Lookups Prover::lookups_for(const Round& round, Parts parts, const WordIndex& index,
                            const SeedPlans& plans) const {
  std::vector<LargeVector<Probe>> probes(parts.size());
  call_.workers.for_each(parts.size(), [&](std::size_t p) {
    // One bound for all positions makes a window at each, which would all be tried.
    if (round.goal.keep() != Goal::Keep::longest) {
      avoid_repeats(parts[p], pair_.query, index, plans.cap());
    }
    probes[p] = plans.probes(std::exchange(parts[p], {}));
  });
  Lookups lookups(pair_.query, probes, plans, index.shape(), call_.workers.as_for_each());
  call_.workers.for_each(probes.size(), [&](std::size_t p) { probes[p] = LargeVector<Probe>(); });
  return lookups;
}

/// Returns the probes whose words were too common to look up. Every slice of the index must get the
/// same lookups, since any of them may hold the one word that finds a match.
Windows Prover::look_up(const Round& round, Parts parts, Decisions::Choice choice) const {
  choice.windows = count_of(parts);
  record(Engine::seed, choice);
  const SeedPlans& plans = target_.plans(choice.windows);
  const Position slices = target_.shape().layout.slices;
  std::optional<Lookups> made;
  Windows crowded;
  std::mutex mutex;
  target_.for_each_index(call_.workers, [&](const WordIndex& index) {
    const Lookups& lookups =
        made ? *made : made.emplace(lookups_for(round, std::move(parts), index, plans));
    constexpr std::size_t cached_lookups = 1 << 15;
    const std::size_t tiles = std::min(std::max(tiles_for(choice.cost / slices, threads_),
                                                divide_up(lookups.size(), cached_lookups)),
                                       lookups.size());
    const auto search = [&](std::span<const Lookup> some, Findings& findings) {
      Windows mine;
      target_.kernels().seed({pair_, index, plans.pieces(), lookups.letters(), some}, findings,
                             mine);
      const std::scoped_lock lock(mutex);
      crowded.insert(crowded.end(), mine.begin(), mine.end());
    };
    // A tile in a tandem repeat takes a hundred times as long as others, so all threads share it.
    constexpr std::size_t shares = 128;
    LargeVector<Lookup> slow;
    std::size_t slow_tiles = 0;
    call_.workers.collect(round.goal, round.shortest, tiles,
                          [&](std::size_t t, Findings& findings) {
                            LargeVector<Lookup> buffer;
                            const std::span<const Lookup> tile = lookups.tile(t, tiles, buffer);
                            if (threads_ > 1 && reads_full_buckets(tile, plans, index)) {
                              const std::scoped_lock lock(mutex);
                              slow.insert(slow.end(), tile.begin(), tile.end());
                              ++slow_tiles;
                            } else {
                              search(tile, findings);
                              round.meter.one_of(tiles * slices).done();
                            }
                          });
    if (slow_tiles == 0) return;
    call_.workers.collect(round.goal, round.shortest, shares * slow_tiles,
                          [&](std::size_t t, Findings& findings) {
                            search(part_of<Lookup>(slow, t, shares * slow_tiles), findings);
                            round.meter.one_of(shares * tiles * slices).done();
                          });
  });
  keep_innermost(crowded);
  return crowded;
}

}  // namespace klcf
