// Numbers as text, the same in every locale.
#pragma once

#include <string>

namespace klcf {

/// Appends a real with nine significant digits, or "nan".
void append_real(std::string& out, double value);

/// As people read it: "40 s", "12 min", "3.5 h".
std::string format_duration(double seconds);

}  // namespace klcf
