// The public functions on trees.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <unordered_map>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "core/base/system/machine.hpp"
#include "core/input/formats/file_names.hpp"
#include "core/output/plot/plots.hpp"
#include "klcf/error.hpp"
#include "klcf/trees.hpp"
#include "parallel/base/call.hpp"

namespace klcf {
namespace {

/// By its name, as any output spells it, or by its file's.
std::vector<bool> outgroup_among(const std::vector<std::string>& names, const TreeOptions& wanted) {
  std::vector<bool> is_outgroup(names.size());
  for (const std::string& typed : wanted.outgroup) {
    auto found = std::ranges::find(names, typed);
    if (found == names.end()) found = std::ranges::find(names, phylip_name(typed), phylip_name);
    if (found == names.end()) {
      found = std::ranges::find(names, phylip_name(genome_name(typed)), phylip_name);
    }
    if (found != names.end()) {
      is_outgroup[found - names.begin()] = true;
      continue;
    }
    std::vector<std::pair<std::size_t, std::string_view>> by_distance;
    by_distance.reserve(names.size());
    for (const std::string& name : names) {
      by_distance.emplace_back(typing_distance(lowered(typed), lowered(name)), name);
    }
    std::ranges::sort(by_distance);
    Some nearest;
    for (std::size_t i = 0; i < names.size() && !nearest.is_full(); ++i) {
      nearest.add(by_distance[i].second);
    }
    throw UsageError(
        fmt::format("the outgroup {} is no genome of the tree; the nearest names are {}", typed,
                    nearest.text()));
  }
  return is_outgroup;
}

/// The working copy of the distances.
std::size_t joining_bytes(std::size_t genomes) {
  return genomes * genomes / 2 * sizeof(double) + 1;
}

void add_supports(Tree& tree, const DistanceMatrix& matrix, const Replicates& replicates,
                  std::size_t memory, Call& call) {
  const std::size_t leaves = matrix.size();
  const std::vector splits = splits_of(tree, leaves);
  std::unordered_map<std::uint64_t, std::atomic<std::size_t>> votes;
  for (std::size_t node = leaves; node < tree.root(); ++node) votes[splits[node]] = 0;
  const std::size_t width = std::clamp<std::size_t>(
      usable_memory(memory) / 2 / joining_bytes(leaves), 1, call.workers.count());
  call.workers.in_turn(replicates.count(), width, [&](std::size_t r) {
    // A replicate may draw none of the blocks in which a pair has homology.
    const Tree drawn = neighbour_joining(leaves, [&](std::size_t i, std::size_t j) {
      const double value = replicates.of(i, j)[r];
      return std::isfinite(value) ? value : as_distance(matrix.at(i, j), matrix.metric());
    });
    // Among equal genomes every replicate would make the same arbitrary choice, with a branch of no
    // length.
    const double negligible = 1e-9 * std::ranges::max(drawn.nodes, {}, &Tree::Node::length).length;
    const std::vector own = splits_of(drawn, leaves);
    for (std::size_t node = leaves; node < drawn.root(); ++node) {
      if (drawn.nodes[node].length > negligible && votes.contains(own[node])) ++votes.at(own[node]);
    }
    Meter(call.reporter).one_of(replicates.count()).done();
  });
  for (std::size_t node = leaves; node < tree.root(); ++node) {
    tree.nodes[node].support =
        static_cast<unsigned>(100 * votes.at(splits[node]) / replicates.count());
  }
}

}  // namespace

void check_tree_options(const std::vector<std::string>& names, const TreeOptions& wanted) {
  if (wanted.outgroup.empty()) return;
  if (wanted.midpoint) throw UsageError("a tree has one root; give --outgroup or --midpoint");
  const std::vector<bool> is_outgroup = outgroup_among(names, wanted);
  if (std::find(is_outgroup.begin(), is_outgroup.end(), false) == is_outgroup.end()) {
    throw UsageError("the outgroup is every genome; name only those outside the others");
  }
}

Estimate estimate_tree(std::size_t genomes, std::size_t replicates, const Options& options) {
  // For each pair. `klcf_bench --benchmark_filter=neighbour_joining` measures the first.
  constexpr double joining = 60e-9;
  constexpr double weighing = 200e-9;
  const auto pairs = static_cast<double>(genomes * genomes) / 2;
  const std::size_t threads = std::min(Workers(options.threads).count(), Workers::available());
  return {pairs * (joining * static_cast<double>(1 + divide_up(replicates, threads)) +
                   weighing * static_cast<double>(replicates)),
          Replicates::bytes_for(genomes, replicates) +
              std::clamp<std::size_t>(replicates, 1, threads) * joining_bytes(genomes)};
}

Phylogeny::Phylogeny(const DistanceMatrix& matrix, const Options& options,
                     const TreeOptions& wanted)
    : names_(matrix.names()) {
  check_tree_options(names_, wanted);
  Call call(options);
  Tree tree = neighbour_joining(matrix);
  if (wanted.replicates != nullptr && wanted.replicates->count() > 0) {
    if (wanted.replicates->genomes() != matrix.size()) {
      throw UsageError("the replicates are not of this matrix");
    }
    add_supports(tree, matrix, *wanted.replicates, wanted.memory, call);
  }
  call.reporter.finish();
  if (wanted.midpoint) tree = rooted_at_midpoint(tree, names_.size());
  if (!wanted.outgroup.empty()) {
    OutgroupRooting rooting = rooted_at_outgroup(tree, outgroup_among(names_, wanted));
    tree = std::move(rooting.tree);
    Some misplaced;
    for (const std::size_t leaf : rooting.misplaced) misplaced.add(names_[leaf]);
    if (misplaced.count() > 0) {
      call.reporter.warn(fmt::format(
          "the outgroup is no clade; the best root has {} on the wrong side", misplaced.text()));
    }
  }
  tree_ = std::make_shared<const Tree>(std::move(tree));
}

std::string Phylogeny::newick() const { return klcf::newick(*tree_, names_); }

std::string Phylogeny::svg(std::string_view title) const {
  return tree_plot(*tree_, names_, title);
}

std::string newick_tree(const DistanceMatrix& matrix) { return Phylogeny(matrix).newick(); }

std::string newick_tree(const DistanceMatrix& matrix, unsigned threads) {
  return Phylogeny(matrix, {.threads = threads}).newick();
}

}  // namespace klcf
