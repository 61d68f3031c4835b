#include "cli/commands.hpp"
#include "cli/results.hpp"
#include "core/align/thresholds.hpp"
#include "core/system/machine.hpp"
#include "parallel/pair/checks.hpp"

namespace klcf::cli {
namespace {

void check_options(const Arguments& arguments, Console& console) {
  check_engine({.isa = arguments.options.isa}, false);
  check_shard(arguments.distances.shard);
  if (arguments.options.strands == Strands::forward) {
    throw UsageError("ani and cluster align both strands; leave --strand out");
  }
  if (arguments.has_mismatches || arguments.options.engine != Engine::automatic) {
    console.say("warning", "-k and --engine have no effect on an alignment");
  }
}

}  // namespace

void run_ani(const Arguments& arguments, Console& console) {
  check_options(arguments, console);
  const DistanceOptions& shared = arguments.distances;
  AniOptions wanted{with_defaults(arguments.thresholds, pair_defaults),
                    arguments.all || arguments.needs_matrix(), shared.memory, shared.store,
                    shared.shard};
  if (wanted.all && arguments.thresholds != Thresholds{}) {
    console.say("warning",
                "--all, --tree, --plot and --format phylip take every pair, so the thresholds have "
                "no effect");
  }
  const CollectionFiles files = files_of(arguments);
  Results results(arguments, console);
  const Collection collection(files, arguments.options, wanted);
  const Subject subject{.names = collection.names(),
                        .queries = collection.query_count(),
                        .thresholds = wanted.all ? Thresholds{} : wanted.thresholds};
  wanted.memory = results.memory_left(subject);
  if (arguments.dry_run) {
    return print_estimate(estimate_identities(collection, arguments.options, wanted),
                          usable_memory(shared.memory) - wanted.memory);
  }
  results.write_identities(subject, [&](const IdentitySink& sink) {
    for_each_identity(collection, sink, arguments.options, wanted);
  });
}

void run_cluster(const Arguments& arguments, Console& console) {
  check_options(arguments, console);
  ClusterOptions wanted{with_defaults(arguments.thresholds, cluster_defaults),
                        arguments.linkage,
                        {},
                        arguments.distances.memory,
                        arguments.distances.store};
  const CollectionFiles files = files_of(arguments);
  if (!arguments.priority.empty()) check_readable(arguments.priority);
  Output output(arguments.output);
  const Collection collection(files, arguments.options, wanted);
  if (!arguments.priority.empty()) {
    wanted.priorities = read_priorities(arguments.priority, collection.names(), arguments.read);
  }
  if (arguments.dry_run) {
    return print_estimate(estimate_clusters(collection, arguments.options, wanted));
  }

  const std::vector<Membership> groups = cluster(collection, arguments.options, wanted);
  IdentityTable table(collection.names(), IdentityTable::clusters, output.sink());
  for (std::size_t i = 0; i < groups.size(); ++i) {
    table.add(i, groups[i].representative, groups[i].identity);
  }
  output.commit();
}

}  // namespace klcf::cli
