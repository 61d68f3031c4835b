// Matching statistics against many targets.

#include "klcf/klcf.hpp"
#include "parallel/assays/at_once.hpp"
#include "parallel/exact/checks.hpp"
#include "parallel/exact/pair_tasks.hpp"
#include "parallel/input/catalog.hpp"

namespace klcf {
namespace {

const Catalog& checked_targets(const Genome& query, const Collection& targets,
                               const Options& options) {
  check_engine(options, false);
  if (targets.names().empty()) throw UsageError("ms needs at least one target");
  const Catalog& catalog = targets.catalog();
  check_alphabets(query.name(), query.alphabet(), catalog.first_source(), catalog.alphabet());
  return catalog;
}

/// The best matches in some of the targets, which are searched one after the other.
struct BestSoFar {
  MatchingStatistics statistics;
  std::vector<std::uint32_t> genomes;
  Staircase steps;

  void add(MatchingStatistics found, Member member) {
    if (statistics.size() == 0) {
      statistics = std::move(found);
      genomes.assign(statistics.witnesses.size(), member);
    } else {
      keep_longer(statistics, found, [&](std::size_t j) {
        if (!genomes.empty()) genomes[j] = member;
      });
    }
  }

  void merge(const BestSoFar& other) {
    for (std::size_t j = 0; j < genomes.size(); ++j) {
      if (other.statistics[j] != statistics[j] || other.genomes[j] > genomes[j]) continue;
      genomes[j] = other.genomes[j];
      statistics.witnesses[j] = other.statistics.witnesses[j];
    }
    keep_longer(statistics, other.statistics, [&](std::size_t j) {
      if (!genomes.empty()) genomes[j] = other.genomes[j];
    });
  }
};

}  // namespace

CollectionStatistics collection_statistics(const Genome& query, const Collection& targets,
                                           const Options& options,
                                           const StatisticsOptions& wanted) {
  const Catalog& catalog = checked_targets(query, targets, options);
  check_room_for_statistics(query, wanted);
  Call call(options);
  call.reporter.forecast_by_pace("a smaller -k, --min-length, --strand forward or more --threads");

  const Member count = catalog.roster().size();
  std::vector<CollectionStatistics::TargetNames> names(count);
  std::vector<BestSoFar> lanes(targets_at_once(query.size(), catalog.roster().largest(), count,
                                               call.workers.count(), catalog.memory()));
  call.workers.for_each(lanes.size(), [&](std::size_t lane) {
    for (auto member = static_cast<Member>(lane); member < count; member += lanes.size()) {
      names[member].genome = targets.names()[member];
      if (wanted.witness) names[member].records = Catalog::names_in(catalog.genome(member));
      for_each_target(
          *catalog.load(member), options, max_genome_size, call,
          [&](const SharedTarget& strands, double share) {
            const PreparedTarget prepared = prepare_once(strands, options, wanted.min_length);
            lanes[lane].add(
                find_statistics(query, prepared, wanted, call, share / count, &lanes[lane].steps),
                member);
          });
    }
  });
  for (std::size_t lane = 1; lane < lanes.size(); ++lane) lanes[0].merge(lanes[lane]);
  call.finish();
  return {std::move(lanes[0].statistics), std::move(names), std::move(lanes[0].genomes)};
}

Estimate estimate_collection_statistics(const Genome& query, const Collection& targets,
                                        const Options& options, const StatisticsOptions& wanted) {
  const Catalog& catalog = checked_targets(query, targets, options);
  const Roster& roster = catalog.roster();
  const auto largest =
      std::ranges::max_element(roster.entries, {}, &Roster::Entry::size) - roster.entries.begin();
  const Estimate one = estimate_matching_statistics(
      query, catalog.genome(static_cast<Member>(largest)), options, wanted);
  const std::size_t lanes = targets_at_once(query.size(), roster.largest(), roster.size(),
                                            Workers(options.threads).count(), catalog.memory());
  return {one.seconds * roster.size(),
          catalog.resident_bytes() + lanes * (one.bytes + statistics_bytes(query, wanted))};
}

}  // namespace klcf
