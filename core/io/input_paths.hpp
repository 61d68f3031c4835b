// From what a user names, to the files to read and the names of their genomes.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "klcf/genome.hpp"

namespace klcf {

/// The file's name, less its folder and the extensions of compression and sequence formats.
std::string genome_name(const std::filesystem::path& path);

/// For messages: the file and, unless `line` is 0, the record that starts there.
std::string describe_source(const std::filesystem::path& path, std::size_t line,
                            std::string_view name);

/// Replaces each folder by its sequence files, or all its files if `raw`, in the order of their
/// names. Throws Error on a path that does not exist.
std::vector<InputFile> expand_folders(const std::vector<InputFile>& inputs,
                                      const ReadOptions& options);

}  // namespace klcf
