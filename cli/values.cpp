#include "cli/values.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <optional>

#include <fmt/format.h>

#include "klcf/error.hpp"

namespace klcf::cli {
namespace {

[[noreturn]] void reject(std::string_view flag, std::string_view text, std::string_view expected) {
  throw UsageError(fmt::format("{}: '{}' is not {}", flag, text, expected));
}

std::optional<std::size_t> count_in(std::string_view text) {
  std::size_t value = std::numeric_limits<std::size_t>::max();
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (end != text.end() || error == std::errc::invalid_argument) return std::nullopt;
  return value;
}

/// Removes the number from the front of the text.
std::optional<double> take_real(std::string_view& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || !std::isfinite(value) || value < 0) return std::nullopt;
  text.remove_prefix(end - text.begin());
  return value;
}

}  // namespace

std::size_t parse_count(std::string_view flag, std::string_view text, std::size_t least) {
  const auto value = count_in(text);
  if (!value || *value < least) {
    reject(flag, text, fmt::format("a whole number of {} or more", least));
  }
  return *value;
}

double parse_real(std::string_view flag, std::string_view text) {
  std::string_view rest = text;
  const auto value = take_real(rest);
  if (!value || !rest.empty()) reject(flag, text, "a number of 0 or more, such as 0.05");
  return *value;
}

std::size_t parse_size(std::string_view flag, std::string_view text) {
  std::string_view rest = text;
  double bytes = take_real(rest).value_or(0);
  std::string unit(rest.substr(rest.starts_with(' ') ? 1 : 0));
  for (char& c : unit) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  if (const std::size_t power = std::string_view("KMGT").find(unit[0]);
      power != std::string::npos) {
    bytes = std::ldexp(bytes, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit[1] == 'I' ? 2 : 1);
  }
  if (bytes < 1 || (!unit.empty() && unit != "B")) reject(flag, text, "a size such as 500M or 16G");
  return static_cast<std::size_t>(std::min(bytes, 0x1p62));
}

Shard parse_shard(std::string_view flag, std::string_view text) {
  const std::size_t slash = text.find('/');
  const Shard shard{count_in(text.substr(0, slash)).value_or(0),
                    count_in(text.substr(slash + 1)).value_or(0)};
  if (slash == std::string_view::npos || shard.index == 0 || shard.index > shard.count) {
    reject(flag, text, "I/N with I from 1 to N, such as 3/16");
  }
  return shard;
}

}  // namespace klcf::cli
