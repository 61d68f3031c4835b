// What a text is, by its start.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "klcf/genome.hpp"

namespace klcf {

enum class SequenceFormat : std::uint8_t { bare, fasta, fastq, genbank, embl, gff, gfa };

/// The format in which a line opens a record or the file.
SequenceFormat opened_by(std::string_view line);
/// By the first line that opens a record.
SequenceFormat format_of(std::string_view preview);

bool is_comment(std::string_view line);

/// By its checksum, since the oldest tars have no magic word.
bool is_tar_header(std::string_view bytes);
/// Whether the bytes start a zip or a tar archive.
bool starts_archive(std::string_view bytes);

/// What the text is and what to do about it, if it is known not to hold sequences. Else empty.
std::string_view impostor(std::string_view preview, std::optional<Alphabet> alphabet = {});

}  // namespace klcf
