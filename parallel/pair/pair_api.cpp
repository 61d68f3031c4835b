// The public functions on two genomes.
#include <algorithm>

#include <fmt/core.h>

#include "core/search/longest.hpp"
#include "core/system/machine.hpp"
#include "klcf/klcf.hpp"
#include "parallel/pair/checks.hpp"
#include "parallel/pair/estimate.hpp"
#include "parallel/pair/pair_tasks.hpp"
#include "parallel/pair/suffix_blocks.hpp"

namespace klcf {
namespace {

void check_pair(const Genome& first, const Genome& second, const Options& options,
                bool longest_only) {
  check_engine(options, longest_only);
  check_alphabets(first.name(), first.alphabet(), second.name(), second.alphabet());
}

/// For lcf the shorter input is the one that is copied and indexed.
bool should_swap(const Genome& first, const Genome& second) { return second.size() > first.size(); }

PreparedTarget prepare(const Genome& target, const Options& options, const Workers& workers,
                       double queries = 1) {
  check_target_size(target.name(), target.size(), strand_count(target.alphabet(), options.strands));
  return {target.text(), options, workers, queries};
}

Estimate estimate(const Genome& query, const PreparedTarget& target, const Workload& workload,
                  bool pilot, Call& call) {
  const ComparisonCost cost =
      cost_of(PreparedQuery(query.text(), target.k()), target, workload, pilot, call);
  const std::size_t threads = std::min(call.workers.count(), Workers::available());
  const Comparison::Means means = means_for_one_pair(call);
  const std::size_t chunk =
      workload.longest_only ? 1 << 16 : Comparison::useful_chunk(target.text().size());
  const std::size_t working =
      std::min<std::size_t>({query.size(), means.threads * chunk, means.room}) *
      Comparison::bytes_per_position;
  return {(cost.preparation + cost.search) / static_cast<double>(threads),
          std::size_t{query.size()} + target.target().strand_size() + cost.target_bytes + working};
}

void announce_if_long(const Genome& query, const PreparedTarget& target, const Workload& workload,
                      const Options& options, Call& call) {
  if (!options.observer.warning) return;
  if (estimate(query, target, workload, false, call).seconds <= long_run) return;
  announce(estimate(query, target, workload, true, call).seconds,
           fmt::format("a smaller -k, {}{}--strand forward or more --threads",
                       options.engine == Engine::automatic ? "" : "--engine auto, ",
                       workload.longest_only ? "" : "--min-length, "),
           call.reporter);
}

std::size_t result_bytes(const Genome& query, const StatisticsOptions& wanted) {
  const std::size_t witness = wanted.witness ? sizeof(Location) + sizeof(Claim) : 0;
  return query.size() * (sizeof(Position) + sizeof(Interval) + witness);
}

}  // namespace

Match longest_match(const Genome& first, const Genome& second, const Options& options) {
  check_pair(first, second, options, true);
  Call call(options);
  Match best;
  if (options.engine == Engine::suffix_tree) {
    best = with_mismatches(longest_by_suffix_trees(first, second, options.strands, call),
                           first.text(), second.text());
  } else {
    const bool swapped = should_swap(first, second);
    const PreparedTarget target = prepare(swapped ? first : second, options, call.workers);
    announce_if_long(swapped ? second : first, target, {.longest_only = true}, options, call);
    best = find_longest(first, second, target, swapped, call);
  }
  call.finish();
  return best;
}

MatchingStatistics matching_statistics(const Genome& query, const Genome& target,
                                       const Options& options, const StatisticsOptions& wanted) {
  check_pair(query, target, options, false);
  if (const std::size_t bytes = result_bytes(query, wanted); bytes > memory_limit()) {
    throw Error(fmt::format("the statistics of {} need {} of memory, and the limit is {}",
                            query.name(), format_bytes(bytes), format_bytes(memory_limit())));
  }
  Call call(options);
  const PreparedTarget prepared = prepare(target, options, call.workers);
  announce_if_long(query, prepared, {.shortest = wanted.min_length}, options, call);
  MatchingStatistics statistics = find_statistics(query, prepared, wanted, call);
  call.finish();
  return statistics;
}

Estimate estimate_longest_match(const Genome& first, const Genome& second, const Options& options) {
  check_pair(first, second, options, true);
  Call call(options);
  if (options.engine == Engine::suffix_tree) {
    Estimate trees = estimate_suffix_trees(first, second, options.strands, call.workers.count());
    trees.bytes += std::size_t{first.size()} + second.size();
    return trees;
  }
  const bool swapped = should_swap(first, second);
  const PreparedTarget target = prepare(swapped ? first : second, options, call.workers);
  return estimate(swapped ? second : first, target, {.longest_only = true}, true, call);
}

Estimate estimate_matching_statistics(const Genome& query, const Genome& target,
                                      const Options& options, const StatisticsOptions& wanted) {
  check_pair(query, target, options, false);
  Call call(options);
  const PreparedTarget prepared = prepare(target, options, call.workers);
  Estimate total = estimate(query, prepared, {.shortest = wanted.min_length}, true, call);
  total.seconds *= wanted.witness ? 2 : 1;
  total.bytes += result_bytes(query, wanted);
  return total;
}

struct Index::State {
  /// An index is kept to be used many times, so whatever helps a query is worth building.
  static constexpr double expected_queries = 1e6;

  State(Genome target, Options chosen)
      : genome(std::move(target)),
        options(std::move(chosen)),
        prepared(prepare(genome, options, Workers(options.threads), expected_queries)) {}

  Genome genome;
  Options options;
  PreparedTarget prepared;
};

Index::Index(Genome target, Options options) {
  if (options.engine == Engine::suffix_tree) {
    throw UsageError("the suffix-tree engine keeps no index; call longest_match instead");
  }
  state_ = std::make_shared<const State>(std::move(target), std::move(options));
}

const Genome& Index::genome() const { return state_->genome; }

Match Index::longest_match(const Genome& query) const {
  check_pair(query, genome(), state_->options, true);
  Call call(state_->options);
  const Match best = find_longest(query, genome(), state_->prepared, false, call);
  call.finish();
  return best;
}

MatchingStatistics Index::matching_statistics(const Genome& query,
                                              const StatisticsOptions& wanted) const {
  check_pair(query, genome(), state_->options, false);
  Call call(state_->options);
  MatchingStatistics statistics = find_statistics(query, state_->prepared, wanted, call);
  call.finish();
  return statistics;
}

}  // namespace klcf
