// Reading many files at once.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "core/input/files/genome_files.hpp"
#include "core/input/formats/genome_reader.hpp"
#include "klcf/collection.hpp"
#include "parallel/base/workers.hpp"

namespace klcf {

/// Runs read(file, warn) on the files in parallel, as far as the memory allows, and then use(file)
/// on each in order. Warnings and the first Error come in the files' order too, as from one thread.
void read_in_parallel(std::span<const SequenceFile> files, const Workers& workers,
                      std::size_t memory, const Warn& warn,
                      const std::function<void(std::size_t, const Warn&)>& read,
                      const std::function<void(std::size_t)>& use);

/// find_genome_files on the inputs or the queries.
std::vector<SequenceFile> files_among(const std::vector<InputFile>& group,
                                      const CollectionFiles& files, const Warn& warn);

/// read_genome on each path. Throws Error unless they have one alphabet.
std::vector<Genome> read_each(std::span<const std::filesystem::path> paths,
                              const ReadOptions& options, unsigned threads);

/// Sets a pipe aside for a second reading. What no genome could be is refused as it comes, since a
/// pipe may be endless.
void keep_sequences(SequenceFile& file, const ReadRequest& request);

/// Throws Error if a file has too many records for each to be a genome.
void check_genome_count(std::string_view label, std::size_t records);

}  // namespace klcf
