#include "cli/tree_files.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "core/base/system/machine.hpp"

namespace klcf::cli {

TreeFiles::TreeFiles(const Arguments& arguments)
    : arguments_(arguments),
      tree_(output_if_named(arguments.tree)),
      picture_(output_if_named(arguments.tree_plot)),
      heat_map_(output_if_named(arguments.plot)) {}

std::size_t TreeFiles::memory_left(const std::vector<std::string>& names, std::size_t matrices,
                                   std::size_t sets) const {
  check_tree_options(names, arguments_.rooting);
  const std::size_t left =
      memory_beside_matrices(names.size(), matrices, arguments_.distances.memory);
  const std::size_t bytes = sets * (Replicates::bytes_for(names.size(), replicates()) +
                                    names.size() * replicates() * 100);
  if (bytes <= left / 4 * 3) return left - bytes;
  throw Error(
      fmt::format("{} replicates of {} genomes need {} of memory, and the limit is {}; give a "
                  "smaller --bootstrap",
                  replicates(), names.size(), format_bytes(bytes),
                  format_bytes(usable_memory(arguments_.distances.memory))));
}

void TreeFiles::print(Estimate run, std::size_t genomes, std::size_t left) const {
  if (are_wanted()) run.seconds += estimate_tree(genomes, replicates(), arguments_.options).seconds;
  print_estimate(run, usable_memory(arguments_.distances.memory) - left);
}

void TreeFiles::write(const DistanceMatrix& matrix, const Replicates& replicates,
                      std::string_view title, const HeatMapMarks& marks) {
  if (!are_wanted()) return;
  TreeOptions wanted = arguments_.rooting;
  wanted.replicates = &replicates;
  wanted.memory = memory_left(matrix.names(), 1);
  const Phylogeny tree(matrix, arguments_.options, wanted);
  write_file(tree_, [&](const TextSink& out) { out(tree.newick()); });
  write_file(picture_, [&](const TextSink& out) { out(tree.svg(title)); });
  write_file(heat_map_,
             [&](const TextSink& out) { out(heat_map(matrix, tree.tree(), title, marks)); });
}

}  // namespace klcf::cli
