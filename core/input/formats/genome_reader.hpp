#pragma once

#include <functional>
#include <string>

#include "core/base/sequence/excerpt.hpp"
#include "core/base/system/byte_source.hpp"
#include "core/base/system/for_each.hpp"
#include "core/base/system/machine.hpp"
#include "klcf/genome.hpp"

namespace klcf {

struct ReadRequest {
  std::string name;  ///< Of the genome, and of a record that has no header.
  ReadOptions options{};
  bool per_record = false;
  std::size_t memory = memory_limit();
  ForEach for_each = in_order;  ///< For encoding the letters.
};

/// Takes a genome, which may be empty, and the heading of its first record.
using GenomeSink = std::function<void(Genome genome, const Heading& heading)>;

/// Reads one genome or, with per_record, each record, a few megabytes at a time.
void read_genomes(Input input, const ReadRequest& request, const GenomeSink& sink);

/// Reads a file as one genome, which may be empty.
Genome read_whole_file(Input input, const ReadRequest& request);

/// Reads a file of any size in a few megabytes.
void read_excerpts(Input input, const ReadRequest& request, const ExcerptSink& sink);

[[noreturn]] void throw_too_large(std::string_view label, std::size_t letters, std::size_t memory);

/// Throws Error if a genome that is being read has outgrown a limit. While its array grows, it is
/// in memory twice.
inline void check_room(std::string_view label, std::size_t letters, std::size_t bytes,
                       const ReadRequest& request) {
  if (letters > max_genome_size || bytes > request.memory / 2) {
    throw_too_large(label, letters, request.memory);
  }
}

}  // namespace klcf
