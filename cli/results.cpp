#include "cli/results.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/align/thresholds.hpp"
#include "core/io/input_paths.hpp"
#include "core/plot/plots.hpp"
#include "core/system/machine.hpp"
#include "parallel/collection/memory_plan.hpp"
#include "parallel/runtime/workers.hpp"

namespace klcf::cli {

std::array<std::filesystem::path, 4> outputs_of(const Arguments& arguments) {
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

  std::vector<std::filesystem::path> paths(arguments.lists.begin(), arguments.lists.end());
  if (!arguments.priority.empty()) paths.emplace_back(arguments.priority);
  for (std::vector<InputFile>* group : {&files.inputs, &files.queries}) {
    *group = expand_folders(*group, files.read);
    std::ranges::transform(*group, back_inserter(paths), &InputFile::path);
  }
  check_overwrites(outputs_of(arguments), paths);
  return files;
}

Results::Results(const Arguments& arguments, Console& console)
    : arguments_(arguments),
      console_(console),
      output_(arguments.output),
      tree_(arguments.tree.empty() ? nullptr : std::make_unique<Output>(arguments.tree)),
      plot_(arguments.plot.empty() ? nullptr : std::make_unique<Output>(arguments.plot)) {}

std::size_t Results::memory_left(const Subject& subject) const {
  const std::size_t memory = usable_memory(arguments_.distances.memory);
  const std::size_t copies = tree_ || plot_ ? 2 : static_cast<std::size_t>(is_square(subject));
  return memory - check_matrix_room(subject.names.size(), copies, memory);
}

void Results::write_distances(const Subject& subject,
                              const std::function<void(const DistanceSink&)>& produce) {
  DistanceMatrix matrix = matrix_for(subject);
  std::optional<DistanceTable> table;
  if (lists(subject)) table.emplace(subject.names, subject.measure, row_sink());
  const double farthest = arguments_.max_distance.value_or(HUGE_VAL);
  produce([&](std::size_t first, std::size_t second, const Distance& distance) {
    if (matrix.size() > 0) matrix.set(first, second, distance.value);
    if (!table || as_distance(distance.value, matrix.metric()) > farthest) {
      return;  // NaN is listed.
    }
    table->add(first, second, distance);
  });
  finish(subject, matrix);
}

void Results::write_identities(const Subject& subject,
                               const std::function<void(const IdentitySink&)>& produce) {
  DistanceMatrix matrix = matrix_for(subject);
  std::optional<IdentityTable> table;
  if (lists(subject)) table.emplace(subject.names, IdentityTable::pairs, row_sink());
  const std::size_t all = pair_count(subject.names.size(), subject.queries);
  std::size_t listed = 0;
  produce([&](std::size_t first, std::size_t second, const Identity& identity) {
    ++listed;
    if (matrix.size() > 0) matrix.set(first, second, identity.jc);
    if (table) table->add(first, second, identity);
  });
  finish(subject, matrix);
  if (listed == all || arguments_.distances.shard.count > 1) return;
  console_.say(
      "note",
      fmt::format("left out {} of {} pairs, which do not pass {}; ani --all lists every pair",
                  all - listed, all, describe(subject.thresholds.value())));
}

bool Results::is_square(const Subject& subject) const {
  const Format usual = subject.thresholds ? Format::tsv : Format::phylip;
  return arguments_.format.value_or(usual) == Format::phylip && subject.queries == 0 &&
         !arguments_.max_distance && arguments_.distances.shard.count == 1;
}

/// A shard's result is its store, unless a table is asked for.
bool Results::lists(const Subject& subject) const {
  return !is_square(subject) &&
         (arguments_.distances.shard.count == 1 || arguments_.format || !arguments_.output.empty());
}

DistanceMatrix Results::matrix_for(const Subject& subject) const {
  const bool needed = is_square(subject) || tree_ || plot_;
  return DistanceMatrix(needed ? subject.names : std::vector<std::string>(),
                        subject.measure.metric);
}

TextSink Results::row_sink() {
  if (!arguments_.output.empty() || isatty(STDOUT_FILENO) != 1) return output_.sink();
  return [this](std::string_view text) {
    console_.clear_bar();
    output_.write(text);
    output_.flush();
  };
}

void Results::finish(const Subject& subject, const DistanceMatrix& matrix) {
  try {
    if (is_square(subject)) {
      Workers(arguments_.options.threads).print(phylip_pages(matrix), output_.sink());
    }
    output_.commit();
  } catch (const ClosedPipe&) {  // The files that were asked for are still wanted.
    draw(subject, matrix);
    throw;
  }
  draw(subject, matrix);
}

void Results::draw(const Subject& subject, const DistanceMatrix& matrix) {
  if (!tree_ && !plot_) return;
  const Tree tree = neighbour_joining(matrix, Workers(arguments_.options.threads).as_for_each());
  if (tree_) {
    tree_->write(newick(tree, matrix.names()));
    tree_->commit();
  }
  if (plot_) {
    constexpr std::array<std::string_view, 3> titles{
        "acs distance", "Substitutions per site (Jukes-Cantor)", "Average nucleotide identity"};
    plot_->write(heat_map(
        matrix, tree,
        fmt::format("{}, {} genomes, {}", titles.at(static_cast<std::size_t>(matrix.metric())),
                    matrix.size(),
                    subject.thresholds ? "aligned" : fmt::format("k = {}", subject.mismatches))));
    plot_->commit();
  }
}

}  // namespace klcf::cli
