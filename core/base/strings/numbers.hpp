// Numbers as text, the same in every locale.
#pragma once

#include <optional>
#include <string>

namespace klcf {

/// Appends a real with nine significant digits, or "nan".
void append_real(std::string& out, double value);

/// Removes a number of 0 or more from the front of the text.
std::optional<double> take_real(std::string_view& text);
/// Bytes, or with K, M, G or T in powers of 1024: "512M", "1.5G", "2GiB".
std::optional<std::size_t> size_in(std::string_view text);
/// As people read it: "40 s", "12 min", "3.5 h".
std::string format_duration(double seconds);

}  // namespace klcf
