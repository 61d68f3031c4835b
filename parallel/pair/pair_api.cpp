// The public functions on two genomes.
#include <algorithm>

#include <fmt/format.h>

#include "core/search/longest.hpp"
#include "core/system/machine.hpp"
#include "klcf/klcf.hpp"
#include "parallel/pair/checks.hpp"
#include "parallel/pair/pair_tasks.hpp"
#include "parallel/pair/suffix_blocks.hpp"

namespace klcf {
namespace {

void check_pair(const Genome& first, const Genome& second, const Options& options,
                bool longest_only) {
  check_engine(options, longest_only);
  check_alphabets(first.name(), first.alphabet(), second.name(), second.alphabet());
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
    best = longest_of(first, second, options, call);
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
  MatchingStatistics statistics = statistics_of(query, target, options, wanted, call);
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
  return estimate_pair(first, second, options, {.longest_only = true}, call);
}

Estimate estimate_matching_statistics(const Genome& query, const Genome& target,
                                      const Options& options, const StatisticsOptions& wanted) {
  check_pair(query, target, options, false);
  Call call(options);
  Estimate total = estimate_pair(query, target, options, {.shortest = wanted.min_length}, call);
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
        prepared(Target(genome.text(), options.strands, Workers(options.threads).as_for_each()),
                 options, expected_queries,
                 PreparedTarget::layout_for(
                     genome.size() * strand_count(genome.alphabet(), options.strands), 0, 0)) {}

  Genome genome;
  Options options;
  PreparedTarget prepared;
};

Index::Index(Genome target, Options options) : observer_(options.observer) {
  if (options.engine == Engine::suffix_tree) {
    throw UsageError("the suffix-tree engine keeps no index; call longest_match instead");
  }
  check_target_size(target.name(), target.size(), strand_count(target.alphabet(), options.strands));
  state_ = std::make_shared<const State>(std::move(target), std::move(options));
}

const Genome& Index::genome() const { return state_->genome; }

Index Index::observed_by(Observer observer) const {
  Index copy = *this;
  copy.observer_ = std::move(observer);
  return copy;
}

Match Index::longest_match(const Genome& query) const {
  check_pair(query, genome(), state_->options, true);
  Call call(state_->options.threads, observer_);
  const Match best = find_longest(query, genome(), state_->prepared, false, call);
  call.finish();
  return best;
}

MatchingStatistics Index::matching_statistics(const Genome& query,
                                              const StatisticsOptions& wanted) const {
  check_pair(query, genome(), state_->options, false);
  Call call(state_->options.threads, observer_);
  MatchingStatistics statistics = find_statistics(query, state_->prepared, wanted, call);
  call.finish();
  return statistics;
}

}  // namespace klcf
