#pragma once

#include <functional>
#include <string>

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

/// A FASTA header that starts with this is a record's name, all its words. A pack's FASTA uses it.
inline constexpr char whole_name_mark = '\x1F';

/// Where a record starts, and the names that it could take: the plainest, and two fuller ones.
struct Heading {
  std::size_t line = 0;
  std::string name{};
  std::string versioned{};
  std::string whole{};

  /// A FASTA header that gives the same names.
  [[nodiscard]] std::string header() const {
    return versioned == name ? whole
                             : name + whole.substr(std::min(versioned.size(), whole.size()));
  }
};

/// Takes a genome, which may be empty, and the heading of its first record.
using GenomeSink = std::function<void(Genome genome, const Heading& heading)>;

/// Reads one genome or, with per_record, each record, a few megabytes at a time.
void read_genomes(Input input, const ReadRequest& request, const GenomeSink& sink);

/// Reads a file as one genome, which may be empty.
Genome read_whole_file(Input input, const ReadRequest& request);

/// Some of a record's letters as the file spells them, less gaps, digits and spaces.
struct Excerpt {
  const Heading* opens;  ///< Null if it goes on from the one before.
  std::string_view letters;
  Alphabet alphabet;
};
using ExcerptSink = std::function<void(const Excerpt&)>;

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
