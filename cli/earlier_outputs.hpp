// A forgotten value, as in --core *.fa, makes the first input an output. So sequences are replaced
// only if they are what the same option wrote before.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/arguments.hpp"

namespace klcf::cli {

/// What is known of a file that an output would replace.
enum class Earlier : bool { unknown, own };

/// Throws UsageError if a file holds sequences, an archive, a store or a pack.
void check_replaceable(const std::filesystem::path& path);
[[noreturn]] void refuse_to_replace(const std::filesystem::path& path, std::string_view what);

/// Whether a file of the same kind follows an output on the command line, as after a glob.
bool may_head_glob(const Arguments& arguments, const std::string& output);

/// FASTA whose headers have the form of pcr's, or of unique's.
Earlier earlier_products(const Arguments& arguments, const std::string& path);
Earlier earlier_markers(const Arguments& arguments, const std::string& path,
                        const std::string& first_target);
/// FASTA with records of one length, as --core and --alignment write for these genomes.
Earlier earlier_alignment(const Arguments& arguments, const std::string& path,
                          const std::vector<std::string>& genomes);
/// FASTA that mostly has these genomes, under the names that --representatives gives them.
Earlier earlier_representatives(const std::string& path, const Collection& genomes);

}  // namespace klcf::cli
