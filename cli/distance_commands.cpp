#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>
#include <sys/resource.h>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "core/io/input_paths.hpp"
#include "core/plot/plots.hpp"
#include "core/system/machine.hpp"
#include "parallel/collection/memory_plan.hpp"
#include "parallel/pair/checks.hpp"
#include "parallel/runtime/workers.hpp"

namespace klcf::cli {
namespace {

namespace fs = std::filesystem;

/// What dist and merge both know of their pairs.
struct Subject {
  const std::vector<std::string>& names;
  bool has_queries;
  Measure measure;
  std::size_t mismatches;
};

/// Everything that dist and merge write, so that both write the same bytes.
class Results {
 public:
  Results(const Arguments& arguments, Console& console)
      : arguments_(arguments),
        console_(console),
        output_(arguments.output),
        tree_(arguments.tree.empty() ? nullptr : std::make_unique<Output>(arguments.tree)),
        plot_(arguments.plot.empty() ? nullptr : std::make_unique<Output>(arguments.plot)) {}

  /// The memory that the matrix and the tree take. Throws Error if that is too much.
  [[nodiscard]] std::size_t bytes_for(const Subject& subject) const {
    const std::size_t copies = tree_ || plot_ ? 2 : static_cast<std::size_t>(is_square(subject));
    return check_matrix_room(subject.names.size(), copies,
                             usable_memory(arguments_.distances.memory));
  }

  /// `produce` gives all the pairs to a sink.
  void write(const Subject& subject, const std::function<void(const DistanceSink&)>& produce) {
    const Metric metric = subject.measure.metric;
    const bool needs_matrix = is_square(subject) || tree_ || plot_;
    DistanceMatrix matrix(needs_matrix ? subject.names : std::vector<std::string>(), metric);
    // A shard's result is its store, unless a table is asked for.
    const bool lists = !is_square(subject) && (arguments_.distances.shard.count == 1 ||
                                               arguments_.format || !arguments_.output.empty());
    const auto table =
        lists ? std::make_unique<DistanceTable>(subject.names, subject.measure, output_.sink())
              : nullptr;
    const bool shares_terminal = arguments_.output.empty() && isatty(STDOUT_FILENO) == 1;
    const double farthest = arguments_.max_distance.value_or(HUGE_VAL);
    produce([&](std::size_t first, std::size_t second, const Distance& distance) {
      if (needs_matrix) matrix.set(first, second, distance.value);
      if (!table || as_distance(distance.value, metric) > farthest) return;  // NaN is listed.
      table->add(first, second, distance);
      if (!shares_terminal) return;
      console_.clear_bar();
      output_.flush();
    });
    try {
      if (is_square(subject)) workers().print(phylip_pages(matrix), output_.sink());
      output_.commit();
    } catch (const ClosedPipe&) {  // The files that were asked for are still wanted.
      draw(subject, matrix);
      throw;
    }
    draw(subject, matrix);
  }

 private:
  [[nodiscard]] Workers workers() const { return Workers(arguments_.options.threads); }

  [[nodiscard]] bool is_square(const Subject& subject) const {
    return arguments_.format != Format::tsv && !subject.has_queries && !arguments_.max_distance &&
           arguments_.distances.shard.count == 1;
  }

  void draw(const Subject& subject, const DistanceMatrix& matrix) {
    if (!tree_ && !plot_) return;
    const Tree tree = neighbour_joining(matrix, workers().as_for_each());
    if (tree_) {
      tree_->write(newick(tree, matrix.names()));
      tree_->commit();
    }
    if (plot_) {
      constexpr std::array<std::string_view, 3> titles{
          "acs distance", "Substitutions per site (Jukes-Cantor)", "Average nucleotide identity"};
      plot_->write(heat_map(matrix, tree,
                            fmt::format("{}, {} genomes, k = {}",
                                        titles.at(static_cast<std::size_t>(matrix.metric())),
                                        matrix.size(), subject.mismatches)));
      plot_->commit();
    }
  }

  const Arguments& arguments_;
  Console& console_;
  Output output_;
  std::unique_ptr<Output> tree_;
  std::unique_ptr<Output> plot_;
};

std::array<fs::path, 4> outputs_of(const Arguments& arguments) {
  return {arguments.output, arguments.tree, arguments.plot, arguments.distances.store};
}

CollectionFiles files_of(const Arguments& arguments) {
  CollectionFiles files{.read = arguments.read,
                        .per_record = arguments.per_record,
                        .skip_empty = arguments.skip_empty,
                        .memory = arguments.distances.memory};
  for (const std::string& path : arguments.inputs) files.inputs.push_back({path});
  for (const std::string& list : arguments.lists) {
    std::ranges::copy(read_list(list, files.read), back_inserter(files.inputs));
  }
  for (const std::string& path : arguments.queries) files.queries.push_back({path});

  std::vector<fs::path> paths(arguments.lists.begin(), arguments.lists.end());
  for (std::vector<InputFile>* group : {&files.inputs, &files.queries}) {
    *group = expand_folders(*group, files.read);
    std::ranges::transform(*group, back_inserter(paths), &InputFile::path);
  }
  check_overwrites(outputs_of(arguments), paths);
  return files;
}

void check_against_stores(const Arguments& arguments, const MergedStores& stores) {
  const auto agree = [](bool same, std::string_view flag) {
    if (!same) {
      throw Error(fmt::format("the stores were made with another {0}; leave {0} out", flag));
    }
  };
  const Alphabet alphabet = stores.alphabet();
  agree(!arguments.has_mismatches || arguments.options.mismatches == stores.mismatches(), "-k");
  agree(
      arguments.read.alphabet.value_or(arguments.read.raw ? Alphabet::bytes : alphabet) == alphabet,
      "--alphabet");
  agree(!arguments.has_strands || alphabet != Alphabet::dna ||
            arguments.options.strands == stores.strands(),
        "--strand");
  if (stores.query_count() > 0 &&
      (arguments.format == Format::phylip || !arguments.tree.empty() || !arguments.plot.empty())) {
    throw UsageError(
        "the stores are of a --query run, which excludes --format phylip, --tree and --plot");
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
  const Subject subject{collection.names(), collection.query_count() > 0,
                        arguments.distances.measure, arguments.options.mismatches};
  const std::size_t held = results.bytes_for(subject);
  DistanceOptions wanted = arguments.distances;
  wanted.memory = usable_memory(wanted.memory) - held;
  if (arguments.dry_run) {
    const Estimate estimate = estimate_distances(collection, arguments.options, wanted);
    return print_estimate({estimate.seconds, estimate.bytes + held});
  }
  results.write(subject, [&](const DistanceSink& sink) {
    for_each_distance(collection, sink, arguments.options, wanted);
  });
}

void run_merge(const Arguments& arguments, Console& console) {
  const std::vector<fs::path> paths(arguments.inputs.begin(), arguments.inputs.end());
  check_overwrites(outputs_of(arguments), paths);
  Results results(arguments, console);
  allow_many_files();
  const MergedStores stores(paths);
  check_against_stores(arguments, stores);
  const Subject subject{stores.names(), stores.query_count() > 0, stores.measure(),
                        stores.mismatches()};
  const std::size_t memory = usable_memory(arguments.distances.memory) - results.bytes_for(subject);
  results.write(subject, [&](const DistanceSink& sink) {
    stores.for_each_distance(sink, arguments.options.observer, memory);
  });
}

}  // namespace klcf::cli
