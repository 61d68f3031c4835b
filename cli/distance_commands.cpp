#include <fmt/core.h>
#include <sys/resource.h>

#include "cli/commands.hpp"
#include "cli/results.hpp"
#include "core/system/machine.hpp"
#include "parallel/pair/checks.hpp"

namespace klcf::cli {
namespace {

void check_against_stores(const Arguments& arguments, const MergedStores& stores) {
  const auto agree = [](bool same, std::string_view flag) {
    if (!same) {
      throw Error(fmt::format("the stores were made with another {0}; leave {0} out", flag));
    }
  };
  const Alphabet alphabet = stores.alphabet();
  agree(!arguments.has_mismatches || stores.thresholds() ||
            arguments.options.mismatches == stores.mismatches(),
        "-k");
  agree(
      arguments.read.alphabet.value_or(arguments.read.raw ? Alphabet::bytes : alphabet) == alphabet,
      "--alphabet");
  agree(!arguments.has_strands || alphabet != Alphabet::dna ||
            arguments.options.strands == stores.strands(),
        "--strand");
  if (stores.query_count() > 0 && arguments.needs_matrix()) {
    throw UsageError(
        "the stores are of a --query run, which excludes --format phylip, --tree and --plot");
  }
  if (stores.thresholds() && arguments.max_distance) {
    throw UsageError("the stores are of ani, which takes --min-ani rather than --max-distance");
  }
  if (stores.thresholds().value_or(Thresholds{}) != Thresholds{} && arguments.needs_matrix()) {
    throw UsageError(
        "--format phylip, --tree and --plot need every pair; run the shards with ani --all");
  }
}

/// A merge holds every store open.
void allow_many_files() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

}  // namespace

void run_dist(const Arguments& arguments, Console& console) {
  check_distance_options(arguments.options, arguments.distances);
  const CollectionFiles files = files_of(arguments);
  Results results(arguments, console);
  const Collection collection(files, arguments.options);
  const Subject subject{collection.names(), collection.query_count(), arguments.distances.measure,
                        arguments.options.mismatches};
  DistanceOptions wanted = arguments.distances;
  wanted.memory = results.memory_left(subject);
  if (arguments.dry_run) {
    return print_estimate(estimate_distances(collection, arguments.options, wanted),
                          usable_memory(arguments.distances.memory) - wanted.memory);
  }
  results.write_distances(subject, [&](const DistanceSink& sink) {
    for_each_distance(collection, sink, arguments.options, wanted);
  });
}

void run_merge(const Arguments& arguments, Console& console) {
  const std::vector<std::filesystem::path> paths(arguments.inputs.begin(), arguments.inputs.end());
  check_overwrites(outputs_of(arguments), paths);
  Results results(arguments, console);
  allow_many_files();
  const MergedStores stores(paths);
  check_against_stores(arguments, stores);
  const Subject subject{stores.names(), stores.query_count(),
                        stores.thresholds() ? Measure{Metric::jc} : stores.measure(),
                        stores.mismatches(), stores.thresholds()};
  const std::size_t memory = results.memory_left(subject);
  if (stores.thresholds()) {
    return results.write_identities(subject, [&](const IdentitySink& sink) {
      stores.for_each_identity(sink, arguments.options.observer, memory);
    });
  }
  results.write_distances(subject, [&](const DistanceSink& sink) {
    stores.for_each_distance(sink, arguments.options.observer, memory);
  });
}

}  // namespace klcf::cli
