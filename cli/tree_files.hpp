#pragma once

#include "cli/arguments.hpp"
#include "cli/output.hpp"
#include "core/output/plot/plots.hpp"

namespace klcf::cli {

/// --tree, --tree-plot and the heat map of --plot.
class TreeFiles {
 public:
  explicit TreeFiles(const Arguments& arguments);

  [[nodiscard]] bool are_wanted() const { return arguments_.needs_tree(); }
  /// 0 if no file would show supports.
  [[nodiscard]] std::size_t replicates() const {
    return tree_ || picture_ ? arguments_.bootstrap : 0;
  }

  /// What is left of the memory beside some matrices, and some sets of replicates. Throws if that
  /// is too little, or if the outgroup is not among the names.
  [[nodiscard]] std::size_t memory_left(const std::vector<std::string>& names, std::size_t matrices,
                                        std::size_t sets = 1) const;
  /// The answer to --dry-run, for a run that got that memory.
  void print(Estimate run, std::size_t genomes, std::size_t left) const;

  void write(const DistanceMatrix& matrix, const Replicates& replicates, std::string_view title,
             const HeatMapMarks& marks = {});

 private:
  const Arguments& arguments_;
  std::unique_ptr<Output> tree_;
  std::unique_ptr<Output> picture_;
  std::unique_ptr<Output> heat_map_;
};

}  // namespace klcf::cli
