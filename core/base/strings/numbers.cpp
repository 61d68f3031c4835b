#include "core/base/strings/numbers.hpp"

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

std::optional<double> take_real(std::string_view& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || !std::isfinite(value) || value < 0) return std::nullopt;
  text.remove_prefix(end - text.begin());
  return std::abs(value);  // -0 is 0.
}

std::optional<std::size_t> size_in(std::string_view text) {
  std::string_view rest = text;
  double bytes = take_real(rest).value_or(0);
  std::string unit(rest.substr(rest.starts_with(' ') ? 1 : 0));
  for (char& c : unit) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  if (const std::size_t power = std::string_view("KMGT").find(unit[0]);
      power != std::string::npos) {
    bytes = std::ldexp(bytes, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit[1] == 'I' ? 2 : 1);
  }
  if (bytes < 1 || (!unit.empty() && unit != "B")) return std::nullopt;
  return static_cast<std::size_t>(std::min(bytes, 0x1p62));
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
