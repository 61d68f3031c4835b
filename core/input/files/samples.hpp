// One sample often comes as several files, of which one is its genome.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/input/files/sequence_file.hpp"
#include "klcf/genome.hpp"

namespace klcf {

/// How the files were come by.
enum class Finding : std::uint8_t {
  named,        ///< The user named each.
  listed,       ///< They are all that a folder holds.
  only_folder,  ///< The same, and it is the run's one input.
};

/// For each of some files of one folder, whether it is a genome. That is the best file of each
/// sample: its assembly, or its proteins if those are wanted. It may rename a file, or join
/// others to it, which then have no name.
std::vector<bool> choose_genomes(std::span<SequenceFile> files, Finding finding,
                                 std::optional<Alphabet> alphabet);

/// By its extension or, failing that, by its first line.
bool holds_sequences(const SequenceFile& file);

/// Whether it is one of NCBI's subfolders, with the pieces or the genes of the assembly beside it.
bool is_part_of_assembly(const std::filesystem::path& folder, std::span<const SequenceFile> beside);
/// Whether an assembler wrote these files, so that the folders beside them hold only its drafts.
bool is_assembler_output(std::span<const SequenceFile> files);

}  // namespace klcf
