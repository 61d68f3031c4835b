// The public functions on two genomes.

#include "core/exact/search/longest.hpp"
#include "klcf/klcf.hpp"
#include "parallel/exact/checks.hpp"
#include "parallel/exact/pair_tasks.hpp"
#include "parallel/exact/suffix_blocks.hpp"

namespace klcf {
namespace {

void check_pair(const Genome& first, const Genome& second, const Options& options,
                bool longest_only, Against against = Against::other) {
  check_engine(options, longest_only);
  if (against == Against::itself && options.engine == Engine::suffix_tree) {
    throw UsageError(
        "the suffix-tree engine compares two genomes; for one against itself, leave --engine out");
  }
  check_alphabets(first.name(), first.alphabet(), second.name(), second.alphabet());
}

Match longest_against(Against against, const Genome& first, const Genome& second,
                      const Options& options) {
  check_pair(first, second, options, true, against);
  Call call(options);
  Match best;
  if (options.engine == Engine::suffix_tree) {
    best = with_mismatches(longest_by_suffix_trees(first, second, options.strands, call),
                           first.text(), second.text());
  } else {
    best = longest_of(first, second, options, call, max_genome_size, against);
  }
  call.finish();
  return best;
}

MatchingStatistics statistics_against(Against against, const Genome& query, const Genome& target,
                                      const Options& options, const StatisticsOptions& wanted) {
  check_pair(query, target, options, false);
  check_room_for_statistics(query, wanted);
  Call call(options);
  MatchingStatistics statistics =
      statistics_of(query, target, options, wanted, call, max_genome_size, against);
  call.finish();
  return statistics;
}

Estimate estimate_longest(Against against, const Genome& first, const Genome& second,
                          const Options& options) {
  check_pair(first, second, options, true, against);
  Call call(options);
  if (options.engine == Engine::suffix_tree) {
    Estimate trees = estimate_suffix_trees(first, second, options.strands, call.workers.count());
    trees.bytes += std::size_t{first.size()} + second.size();
    return trees;
  }
  return estimate_pair(first, second, options, {.longest_only = true}, call, against);
}

Estimate estimate_statistics(Against against, const Genome& query, const Genome& target,
                             const Options& options, const StatisticsOptions& wanted) {
  check_pair(query, target, options, false);
  Call call(options);
  Estimate total =
      estimate_pair(query, target, options, {.shortest = wanted.min_length}, call, against);
  total.seconds *= wanted.witness ? 2 : 1;
  total.bytes += statistics_bytes(query, wanted);
  return total;
}

}  // namespace

Match longest_match(const Genome& first, const Genome& second, const Options& options) {
  return longest_against(Against::other, first, second, options);
}

Match longest_repeat(const Genome& genome, const Options& options) {
  return longest_against(Against::itself, genome, genome, options);
}

MatchingStatistics matching_statistics(const Genome& query, const Genome& target,
                                       const Options& options, const StatisticsOptions& wanted) {
  return statistics_against(Against::other, query, target, options, wanted);
}

MatchingStatistics repeat_statistics(const Genome& genome, const Options& options,
                                     const StatisticsOptions& wanted) {
  return statistics_against(Against::itself, genome, genome, options, wanted);
}

Estimate estimate_longest_match(const Genome& first, const Genome& second, const Options& options) {
  return estimate_longest(Against::other, first, second, options);
}

Estimate estimate_longest_repeat(const Genome& genome, const Options& options) {
  return estimate_longest(Against::itself, genome, genome, options);
}

Estimate estimate_matching_statistics(const Genome& query, const Genome& target,
                                      const Options& options, const StatisticsOptions& wanted) {
  return estimate_statistics(Against::other, query, target, options, wanted);
}

Estimate estimate_repeat_statistics(const Genome& genome, const Options& options,
                                    const StatisticsOptions& wanted) {
  return estimate_statistics(Against::itself, genome, genome, options, wanted);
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
