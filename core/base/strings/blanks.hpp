// Cutting typed text at its spaces and line ends.
#pragma once

#include <string>
#include <string_view>

namespace klcf {

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// The bytes of the space beyond ASCII that a text starts with, such as the no-break space of web
/// pages, or else 0.
std::size_t wide_space_at(std::string_view text);
std::string with_plain_spaces(std::string text);

/// Without the blanks and byte-order marks at its ends.
std::string_view trimmed(std::string_view text);

/// Up to the first space, of any of Unicode's kinds.
std::string_view first_word(std::string_view text);

/// Removes the first line from a text, and returns it.
std::string_view take_line(std::string_view& text);

}  // namespace klcf
