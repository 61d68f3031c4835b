#include <fmt/format.h>
#include <sys/resource.h>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/results.hpp"
#include "parallel/exact/checks.hpp"

namespace klcf::cli {
namespace {

void check_against_stores(const Arguments& arguments, const MergedStores& stores) {
  const auto agree = [](bool same, std::string_view flag) {
    if (!same) {
      throw Error(fmt::format("the stores were made with another {0}; leave {0} out", flag));
    }
  };
  const Alphabet alphabet = stores.alphabet();
  agree(!arguments.given.contains("--mismatches") || stores.thresholds() ||
            arguments.options.mismatches == stores.mismatches(),
        "-k");
  agree(
      arguments.read.alphabet.value_or(arguments.read.raw ? Alphabet::bytes : alphabet) == alphabet,
      "--alphabet");
  agree(!arguments.given.contains("--strand") || alphabet != Alphabet::dna ||
            arguments.options.strands == stores.strands(),
        "--strand");
  if (stores.query_count() > 0 && arguments.needs_matrix()) {
    throw UsageError("the stores are of a --query run, which excludes a matrix, --tree and --plot");
  }
  require(stores.thresholds() || !arguments.ani_distance,
          "the stores are of dist, so they take no --distance");
  if (stores.thresholds() && arguments.max_distance) {
    throw UsageError("the stores are of ani, which takes --min-ani rather than --max-distance");
  }
  if (stores.thresholds().value_or(Thresholds{}) != Thresholds{} && arguments.needs_matrix()) {
    throw UsageError("a matrix, --tree and --plot need every pair; run the shards with ani --all");
  }
}

/// A merge holds every store open.
void allow_many_files() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

void declare_max_distance(Declarations& to, Arguments& arguments) {
  to.real("--max-distance", "D", "List only the pairs within D, as tsv", arguments.max_distance);
}

class Dist : public Command {
  [[nodiscard]] Help help() const override {
    return {
        "dist", "All-vs-all distances",
        "  klcf dist genomes/ --tree tree.nwk --plot heat.svg\n"
        "  klcf dist mitochondria/ -k 10 --bootstrap 100 --outgroup shark --tree-plot tree.svg\n"
        "  klcf dist -i viruses.fa.gz --metric ani --format tsv\n"
        "  klcf dist -l list.txt --sample 10000 --shard 3/16 --store 3.db"};
  }

  void declare(Declarations& to) override {
    Measure& measure = arguments.distances.measure;
    arguments.declare_collection(to);
    arguments.declare_some_pairs(to);
    to.choice("--metric",
              "The distance. Its ani counts substitutions only, and no\ngaps; for an aligner's "
              "value, run klcf ani",
              choices_of<Metric>(), measure.metric);
    to.count("--sample", "N", "Estimate acs from N positions, with a standard error",
             measure.sample, 2);
    declare_max_distance(to, arguments);
    arguments.declare_pair_output(to, Format::phylip);
  }

  void run(Console& console) override {
    arguments.check_collection("dist");
    check_distance_options(arguments.options, arguments.distances);
    const CollectionFiles files = files_of(arguments, {}, writes_phylip(arguments, Format::phylip));
    Results results(arguments, console);
    const Collection collection(files, arguments.options);
    const Subject subject{collection.names(), collection.query_count(), arguments.distances.measure,
                          arguments.options.mismatches};
    results.note_queries(subject);
    DistanceOptions wanted = arguments.distances;
    wanted.memory = results.memory_left(subject);
    wanted.keeps_blocks = arguments.bootstrap > 0;
    if (arguments.dry_run) {
      return results.print_estimate(subject,
                                    estimate_distances(collection, arguments.options, wanted));
    }
    results.write_distances(subject, [&](const DistanceSink& sink, Replicates* replicates) {
      wanted.replicates = replicates;
      for_each_distance(collection, sink, arguments.options, wanted);
    });
  }
};

class Merge : public Command {
  [[nodiscard]] Help help() const override {
    return {"merge", "Join the stores of a sharded run and write its result",
            "  klcf merge shards/*.db -o matrix.phy --tree tree.nwk", "", Family::files};
  }

  void declare(Declarations& to) override {
    to.inputs("STORE", "The stores of all the shards", arguments.inputs);
    arguments.declare_memory(to);
    declare_max_distance(to, arguments);
    arguments.declare_pair_output(to, Format::phylip);
    arguments.declare_ani_distance(to);
  }

  void run(Console& console) override {
    arguments.check_collection("merge", "the stores to join");
    const std::vector<std::filesystem::path> paths = paths_of(arguments);
    Results results(arguments, console);
    allow_many_files();
    const MergedStores stores(paths);
    check_against_stores(arguments, stores);
    arguments.warn_of_idle({"--engine", "--isa"}, "on merge", console);
    if (stores.thresholds()) arguments.warn_of_idle({"--mismatches"}, "on an alignment", console);
    const bool is_phylip =
        stores.query_count() == 0 &&
        writes_phylip(arguments, stores.thresholds() ? Format::tsv : Format::phylip);
    std::vector<std::string> names = stores.names();
    for (std::string& name : names) name = spelt_name(name, arguments.spelling(is_phylip));
    const Subject subject{names, stores.query_count(),
                          stores.thresholds() ? Measure{Metric::jc} : stores.measure(),
                          stores.mismatches(), stores.thresholds()};
    const std::size_t memory = results.memory_left(subject);
    if (stores.thresholds()) {
      return results.write_identities(
          subject, [&](const IdentitySink& sink, const AniReplicates& replicates) {
            stores.for_each_identity(sink, arguments.options.observer, memory, replicates);
          });
    }
    results.write_distances(subject, [&](const DistanceSink& sink, Replicates* replicates) {
      stores.for_each_distance(sink, arguments.options.observer, memory, replicates);
    });
  }
};

}  // namespace

void add_dist_command(Commands& commands) { commands.push_back(std::make_unique<Dist>()); }
void add_merge_command(Commands& commands) { commands.push_back(std::make_unique<Merge>()); }

}  // namespace klcf::cli
