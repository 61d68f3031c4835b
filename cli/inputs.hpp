// The inputs that a command line names. Each function throws UsageError if an output would replace
// one.
#pragma once

#include <vector>

#include "cli/arguments.hpp"

namespace klcf::cli {

/// With the lists read. The command may read `others` too, of which empty names are skipped.
/// `one_word` is for Arguments::spelling.
CollectionFiles files_of(const Arguments& arguments, const std::vector<std::string>& others = {},
                         bool one_word = false);

/// One genome for each input, or under --text each string.
std::vector<Genome> genomes_of(const Arguments& arguments);

/// The stores to merge.
std::vector<std::filesystem::path> paths_of(const Arguments& arguments);

}  // namespace klcf::cli
