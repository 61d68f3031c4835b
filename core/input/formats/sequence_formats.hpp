// The sequence file formats: where the records and letters of each lie.
#pragma once

#include "core/input/formats/record_collector.hpp"

namespace klcf {

/// Reads the whole text. Throws Error on one that is plainly something else, such as a web page.
void parse_sequences(LineReader& lines, RecordCollector& records);

/// Moves past the annotation of GFF3, and returns whether any sequence follows.
bool skip_annotation(LineReader& lines,
                     const std::function<void(std::string_view)>& directive = {});

}  // namespace klcf
