#pragma once

#include "core/base/system/byte_source.hpp"

namespace klcf {

/// Turns UCSC's .2bit, in either byte order, into FASTA. Other input passes through.
Input two_bit_as_fasta(Input input);

}  // namespace klcf
