#include "parallel/exact/pair_tasks.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/base/system/machine.hpp"
#include "core/exact/search/free_repeats.hpp"
#include "core/exact/search/longest.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// For lcf the shorter input is the one that is copied and indexed.
bool should_swap(const Genome& first, const Genome& second) { return second.size() > first.size(); }

Estimate estimate(const Genome& query, const PreparedTarget& target, const Workload& workload,
                  bool pilot, Call& call) {
  const ComparisonCost cost =
      cost_of(PreparedQuery(query.text(), target.k()), target, workload, pilot, call);
  const Comparison::Means means = means_for_one_pair(call);
  const std::size_t chunk =
      workload.longest_only ? 1 << 16 : Comparison::useful_chunk(target.text().size());
  const std::size_t working =
      std::min<std::size_t>({query.size(), means.threads * chunk, means.room}) *
      Comparison::bytes_per_position / target.shape().layout.stride;
  return {(cost.preparation + cost.search) / std::min(means.threads, Workers::available()),
          query.size() + cost.target_bytes + working};
}

void announce_if_long(const Genome& query, const PreparedTarget& target, double share,
                      const Workload& workload, Call& call) {
  const auto seconds = [&](bool pilot) {
    return estimate(query, target, workload, pilot, call).seconds / share;
  };
  const std::string cheaper =
      fmt::format("a smaller -k, {}{}--strand forward or more --threads",
                  target.engine() == Engine::automatic ? "" : "--engine auto, ",
                  workload.longest_only ? "" : "--min-length, ");
  if (call.reporter.wants_forecast() && seconds(false) > Reporter::long_run) {
    call.reporter.forecast(seconds(true), cheaper);
  }
  // Repeats and a skewed composition can make it far slower than that estimate.
  call.reporter.forecast_by_pace(cheaper);
}

std::optional<Match> search_longest(const PreparedQuery& query, const PreparedTarget& target,
                                    bool swapped, Position hoped, Call& call, double share) {
  return Comparison(query, target, call, means_for_one_pair(call))
      .longest(swapped, hoped, Meter(call.reporter, share));
}

/// Nearly any two large genomes share a long match, and a sampled index finds and proves that.
std::optional<Match> search_sparsely(const PreparedQuery& query, const SharedTarget& target,
                                     const Options& options, bool swapped, Call& call,
                                     double share) {
  const Engine asked = options.engine;
  if (asked != Engine::automatic && asked != Engine::seed && !is_pass(asked)) return std::nullopt;
  const std::size_t pieces = std::min<std::size_t>(options.mismatches, SeedPlans::max_pieces) + 1;
  const PreparedTarget sparse = prepare_once(target, options, 32 * pieces);
  if (sparse.shape().layout.stride == 1) return std::nullopt;
  return search_longest(query, sparse, swapped, static_cast<Position>(22 * pieces), call, share);
}

Match finished(const Match& best, const Genome& first, const Genome& second, std::size_t k) {
  return with_mismatches(better(best, best_free_match(first.text(), second.text(), k)),
                         first.text(), second.text());
}

}  // namespace

Comparison::Means means_for_one_pair(const Call& call) {
  const std::size_t room = memory_limit() / 4 / Comparison::bytes_per_position;
  return {call.workers.count(), std::max(room, Comparison::smallest_chunk)};
}

PreparedTarget prepare_once(const SharedTarget& target, const Options& options,
                            std::size_t shortest) {
  return {target, options, 1,
          PreparedTarget::layout_for(target->text().size(), options.mismatches, shortest)};
}

PreparedTarget prepare_for_windows(const SharedTarget& target, const Options& options,
                                   Position length, std::size_t windows) {
  const auto count = static_cast<double>(windows);
  const auto cost_with = [&](IndexLayout layout) {
    const PreparedTarget prepared(target, options, 1, layout);
    const CostModel model(prepared, count, 1);
    return model.index_cost() + count * model.seed_window(length, 1, count);
  };
  const Position size = target->text().size();
  IndexLayout layout = PreparedTarget::layout_for(size, options.mismatches, length);
  if (size < IndexLayout::large_from || layout.slices > 1) return {target, options, 1, layout};
  for (double least = cost_with(layout); layout.stride < IndexLayout::widest_stride;
       ++layout.stride) {
    const double cost = cost_with({layout.stride + 1});
    if (!(cost < std::exchange(least, cost))) break;
  }
  return {target, options, 1, layout};
}

void for_each_target(const Text& genome, const Options& options, std::size_t most_letters,
                     const Call& call, const std::function<void(const SharedTarget&, double)>& use,
                     Against against) {
  const ForEach for_each = call.workers.as_for_each();
  if (strand_count(genome.alphabet(), options.strands) == 1 ||
      2 * std::size_t{genome.size()} <= most_letters) {
    return use(std::make_shared<const Target>(genome, options.strands, for_each, against), 1);
  }
  for (const Strand strand : {Strand::forward, Strand::reverse}) {
    use(std::make_shared<const Target>(genome, strand, for_each, against), 0.5);
  }
}

Match find_longest(const Genome& first, const Genome& second, const PreparedTarget& target,
                   bool swapped, Call& call) {
  const PreparedQuery query((swapped ? second : first).text(), target.k());
  return finished(search_longest(query, target, swapped, 0, call, 1).value(), first, second,
                  target.k());
}

Match longest_of(const Genome& first, const Genome& second, const Options& options, Call& call,
                 std::size_t most_letters, Against against) {
  const bool swapped = should_swap(first, second);
  const Genome& query = swapped ? second : first;
  const PreparedQuery prepared(query.text(), options.mismatches);
  Match best;
  const auto search = [&](const SharedTarget& target, double share) {
    std::optional<Match> found = search_sparsely(prepared, target, options, swapped, call, share);
    if (!found) {
      const PreparedTarget whole = prepare_once(target, options, 0);
      announce_if_long(query, whole, share, {.longest_only = true}, call);
      found = search_longest(prepared, whole, swapped, 0, call, share);
    }
    best = better(best, found.value());
  };
  for_each_target((swapped ? first : second).text(), options, most_letters, call, search, against);
  if (against == Against::itself) {
    return with_mismatches(better(best, best_free_repeat(first.text(), options)), first.text(),
                           first.text());
  }
  return finished(best, first, second, options.mismatches);
}

MatchingStatistics statistics_of(const Genome& query, const Genome& target, const Options& options,
                                 const StatisticsOptions& wanted, Call& call,
                                 std::size_t most_letters, Against against) {
  std::optional<MatchingStatistics> all;
  for_each_target(
      target.text(), options, most_letters, call,
      [&](const SharedTarget& strands, double share) {
        const PreparedTarget prepared = prepare_once(strands, options, wanted.min_length);
        announce_if_long(query, prepared, share, {.shortest = wanted.min_length}, call);
        MatchingStatistics found = find_statistics(query, prepared, wanted, call, share);
        all ? keep_longer(*all, found, [](std::size_t) {}) : void(all = std::move(found));
      },
      against);
  if (all && against == Against::itself) mend_free_repeats(query.text(), options, wanted, *all);
  return std::move(all).value();
}

std::size_t statistics_bytes(const Genome& query, const StatisticsOptions& wanted) {
  const std::size_t witness = wanted.witness ? sizeof(Location) + sizeof(Claim) : 0;
  return query.size() * (sizeof(Position) + sizeof(Interval) + witness);
}

void check_room_for_statistics(const Genome& query, const StatisticsOptions& wanted) {
  if (const std::size_t bytes = statistics_bytes(query, wanted); bytes > memory_limit()) {
    throw Error(fmt::format("the statistics of {} need {} of memory, and the limit is {}",
                            query.name(), format_bytes(bytes), format_bytes(memory_limit())));
  }
}

Estimate estimate_pair(const Genome& first, const Genome& second, const Options& options,
                       const Workload& workload, Call& call, Against against) {
  const bool swapped = workload.longest_only && should_swap(first, second);
  const Genome& target = swapped ? first : second;
  Estimate total;
  for_each_target(
      target.text(), options, max_genome_size, call,
      [&](const SharedTarget& strands, double) {
        const Estimate one =
            estimate(swapped ? second : first, prepare_once(strands, options, workload.shortest),
                     workload, true, call);
        total = {total.seconds + one.seconds, one.bytes + target.size()};
      },
      against);
  return total;
}

MatchingStatistics find_statistics(const Genome& query, const PreparedTarget& target,
                                   const StatisticsOptions& wanted, Call& call, double share,
                                   Staircase* carried) {
  const PreparedQuery prepared(query.text(), target.k());
  const Comparison comparison(prepared, target, call, means_for_one_pair(call));
  const Meter pass = Meter(call.reporter, share).one_of(wanted.witness ? 2 : 1);
  const Staircase known = carried != nullptr ? std::move(*carried) : Staircase();
  Staircase steps = comparison.staircase(wanted.min_length, pass, known);

  const ForEach for_each = call.workers.as_for_each();
  MatchingStatistics result{.lengths = zeros<Position>(query.size(), for_each)};
  const auto write_lengths = wanted.suffix ? write_suffix_lengths : write_prefix_lengths;
  for_each_slice(query.size(), 1 << 16, for_each, [&](Interval slice) {
    write_lengths(query.text(), steps, free_length(comparison.pair()), slice, result.lengths);
    if (wanted.min_length == 0) return;
    std::ranges::replace_if(
        std::span(result.lengths).subspan(slice.start, slice.size()),
        [&](Position n) { return n < wanted.min_length; }, 0);
  });
  if (wanted.witness) {
    result.witnesses = zeros<Location>(query.size(), for_each);
    const Side side = wanted.suffix ? Side::suffix : Side::prefix;
    const auto shortest = static_cast<Position>(
        std::clamp(wanted.min_length, std::size_t{target.k()} + 1, max_genome_size + 1));
    comparison.witness(claims_of(steps, side, shortest, known), side, pass,
                       [&](const WitnessGoal& goal) { goal.write(result.witnesses); });
    write_free_witnesses(comparison.pair(), result.lengths, result.witnesses);
  }
  if (carried != nullptr) *carried = std::move(steps);
  return result;
}

}  // namespace klcf
