// The sequence file formats: how each is recognized, and where its records and letters lie.
#pragma once

#include <cstdint>
#include <string_view>

#include "core/io/record_collector.hpp"

namespace klcf {

enum class SequenceFormat : std::uint8_t { bare, fasta, fastq, genbank, embl };

/// By the first line that opens a record.
SequenceFormat format_of(std::string_view preview);

/// Reads the whole text. Throws Error on one that is plainly something else, such as a web page.
void parse_sequences(LineReader& lines, RecordCollector& records);

}  // namespace klcf
