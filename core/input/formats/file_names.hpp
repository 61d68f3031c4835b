// What a file's name says.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace klcf {

/// By the extension. Of the files of one sample, the first kind here is the best genome.
enum class FileKind : std::uint8_t {
  fasta,
  submission,  ///< FASTA with longer headers.
  genbank,
  embl,
  two_bit,
  gff,
  gfa,
  fastq,
  unknown,
  genes,
  proteins,
  sidecar,  ///< An index, a table or a log.
  archive,
};

FileKind kind_of(const std::filesystem::path& path);

/// The file's name, less its folder and the extensions of compression and sequence formats.
std::string genome_name(const std::filesystem::path& path);
/// The same, and less a sidecar's extension: all the files of a sample have one.
std::string sample_name(const std::filesystem::path& path);
/// The name less the extensions of compression alone.
std::filesystem::path plain_name(const std::filesystem::path& path);

/// As in a.fa.txt or a.dat.
bool has_vague_extension(const std::filesystem::path& path);
/// Whether a word has a folder or a known extension.
bool looks_like_path(std::string_view word);

/// For messages: the file and, unless `line` is 0, the record that starts there.
std::string describe_source(const std::filesystem::path& path, std::size_t line,
                            std::string_view name);

}  // namespace klcf
