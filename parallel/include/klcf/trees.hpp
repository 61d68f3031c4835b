// Trees with supports and roots. Part of <klcf/klcf.hpp>.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "klcf/distances.hpp"
#include "klcf/options.hpp"
#include "klcf/replicates.hpp"
#include "klcf/results.hpp"

namespace klcf {

struct TreeOptions {
  /// If not null, each inner node gets the percent of these whose tree has its split, rounded down.
  const Replicates* replicates = nullptr;
  /// Names. The root goes on the branch that best sets them apart, with a warning unless it does so
  /// wholly.
  std::vector<std::string> outgroup{};
  bool midpoint = false;   ///< The root goes halfway along the longest path.
  std::size_t memory = 0;  ///< For the replicates' trees. 0: what this process may use.
};

/// Throws UsageError on an unknown outgroup, with the nearest names. Call it before a long run.
void check_tree_options(const std::vector<std::string>& names, const TreeOptions& wanted);

/// What a tree of this many genomes would cost, with some replicates, beside its distances.
Estimate estimate_tree(std::size_t genomes, std::size_t replicates, const Options& options = {});

struct Tree;

/// A neighbour-joining tree. Of the Options, only the threads and the observer matter.
class Phylogeny {
 public:
  /// Throws Error, naming the pairs, on NaN.
  explicit Phylogeny(const DistanceMatrix& matrix, const Options& options = {},
                     const TreeOptions& wanted = {});

  /// One line, with the supports as the labels of the inner nodes.
  [[nodiscard]] std::string newick() const;
  /// A picture with the names, the supports and a scale bar.
  [[nodiscard]] std::string svg(std::string_view title) const;

  /// Opaque outside the library.
  [[nodiscard]] const Tree& tree() const { return *tree_; }

 private:
  std::vector<std::string> names_;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace klcf
