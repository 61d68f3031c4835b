// Reading many files at once.
#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "core/input/files/genome_files.hpp"
#include "parallel/base/workers.hpp"

namespace klcf {

/// Runs read(file, warn) on the files in parallel, as far as the memory allows, and then use(file)
/// on each in order. Warnings and the first Error come in the files' order too, as from one thread.
void read_in_parallel(std::span<const SequenceFile> files, const Workers& workers,
                      std::size_t memory, const Warn& warn,
                      const std::function<void(std::size_t, const Warn&)>& read,
                      const std::function<void(std::size_t)>& use);

/// read_genome on each path. Throws Error unless they have one alphabet.
std::vector<Genome> read_each(std::span<const std::filesystem::path> paths,
                              const ReadOptions& options, unsigned threads);

}  // namespace klcf
