// From what a user names, to the files to read and the names of their genomes.
#pragma once

#include <filesystem>
#include <vector>

#include "core/base/strings/names.hpp"
#include "core/input/files/sequence_file.hpp"
#include "klcf/genome.hpp"

namespace klcf {

struct FileSearch {
  ReadOptions read{};
  bool recursive = false;  ///< Search below a folder even if it has genomes of its own.
  bool per_record = false;
};

/// Looks into folders and archives, keeps one file of each sample, and tells clashing names apart.
/// One warning says what it left out. Throws Error on a path that does not exist.
std::vector<SequenceFile> find_genome_files(const std::vector<InputFile>& inputs,
                                            const FileSearch& search);

/// The same where the path must lead to one genome.
SequenceFile find_genome_file(const std::filesystem::path& path, const ReadOptions& options);

/// Says so, if there are genomes that came again beside a pack that has them.
void note_repacked(const Some& repeated, const Warn& warn);

}  // namespace klcf
