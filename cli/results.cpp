#include "cli/results.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/align/thresholds.hpp"
#include "core/io/names.hpp"
#include "core/io/text_formats.hpp"
#include "core/plot/plots.hpp"
#include "core/store/run.hpp"
#include "parallel/runtime/workers.hpp"

namespace klcf::cli {

Results::Results(const Arguments& arguments, Console& console)
    : arguments_(arguments),
      console_(console),
      output_(arguments.output),
      tree_(output_if_named(arguments.tree)),
      plot_(output_if_named(arguments.plot)) {}

void Results::note_queries(const Subject& subject) const {
  if (subject.queries == 0) return;
  const std::size_t references = subject.names.size() - subject.queries;
  console_.say("note", fmt::format("{} {} against {} reference{}; each query needs its own --query",
                                   subject.queries, subject.queries == 1 ? "query" : "queries",
                                   references, references == 1 ? "" : "s"));
}

std::size_t Results::memory_left(const Subject& subject) const {
  const std::size_t copies = tree_ || plot_ ? 2 : static_cast<std::size_t>(is_square(subject));
  return memory_beside_matrices(subject.names.size(), copies, arguments_.distances.memory);
}

void Results::write_distances(const Subject& subject,
                              const std::function<void(const DistanceSink&)>& produce) {
  DistanceMatrix matrix = matrix_for(subject);
  const auto table = lists(subject) ? tsv_rows(distance_columns(subject.names, subject.measure),
                                               output_.row_sink(console_))
                                    : nullptr;
  const double farthest = arguments_.max_distance.value_or(HUGE_VAL);
  produce([&](std::size_t first, std::size_t second, const Distance& distance) {
    if (matrix.size() > 0) matrix.set(first, second, distance.value);
    if (!table || as_distance(distance.value, matrix.metric()) > farthest) {
      return;  // NaN is listed.
    }
    table({first, second, distance});
  });
  finish(subject, matrix);
}

void Results::write_identities(const Subject& subject,
                               const std::function<void(const IdentitySink&)>& produce) {
  DistanceMatrix matrix = matrix_for(subject);
  const auto table = lists(subject)
                         ? tsv_rows(identity_columns(subject.names), output_.row_sink(console_))
                         : nullptr;
  const std::size_t all = pair_count(subject.names.size(), subject.queries);
  std::size_t listed = 0;
  produce([&](std::size_t first, std::size_t second, const Identity& identity) {
    ++listed;
    if (matrix.size() > 0) matrix.set(first, second, identity.jc);
    if (table) table({first, second, identity});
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

/// Other programs read a PHYLIP matrix as distances, and copy its names into Newick unquoted.
void Results::warn_of_misreading(const DistanceMatrix& matrix) const {
  Some awkward;
  for (const std::string& name : matrix.names()) {
    if (name.find_first_of("()[]:;,'") != std::string::npos) awkward.add(name);
  }
  if (awkward.count() > 0) {
    console_.say(
        "warning",
        fmt::format("tree programs may break on the punctuation in {}; give other names in "
                    "a list (-l), or use --tree, which quotes them",
                    awkward.text()));
  }
  if (matrix.metric() != Metric::ani) return;
  console_.say("note",
               "this matrix holds identities, which tree programs would take for distances; give "
               "them --metric jc");
}

void Results::finish(const Subject& subject, const DistanceMatrix& matrix) {
  try {
    if (is_square(subject)) {
      warn_of_misreading(matrix);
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
