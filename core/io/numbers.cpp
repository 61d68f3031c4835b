#include "core/io/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

namespace klcf {

void append_real(std::string& out, double value) {
  if (std::isnan(value)) {
    out += "nan";
    return;
  }
  std::array<char, 32> digits{};
  out.append(digits.data(),
             std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 9).ptr);
}

std::string format_duration(double seconds) {
  constexpr double minute = 60;
  constexpr double hour = 60 * minute;
  constexpr double day = 24 * hour;
  if (seconds < 10) return fmt::format("{:.2g} s", std::max(seconds, 0.001));
  if (seconds < 2 * minute) return fmt::format("{:.0f} s", seconds);
  if (seconds < 2 * hour) return fmt::format("{:.0f} min", seconds / minute);
  if (seconds < 2 * day) return fmt::format("{:.1f} h", seconds / hour);
  return fmt::format("{:.0f} days", seconds / day);
}

}  // namespace klcf
