// Text in other encodings, as UTF-8. iconv and utfcpp do the decoding.
#pragma once

#include <string>
#include <string_view>

#include "core/base/system/byte_source.hpp"

namespace klcf {

/// Turns UTF-16 and UTF-32, with or without a byte-order mark, into UTF-8. Other input passes
/// through.
Input narrowed(Input input);

/// The text as valid UTF-8. A byte that is not part of a valid sequence is read as Latin-1.
std::string as_utf8(std::string_view text);

/// The bytes of the character that a text starts with, as as_utf8 reads it.
std::size_t character_size(std::string_view text);

}  // namespace klcf
