#include "cli/values.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <optional>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "core/base/strings/numbers.hpp"
#include "core/base/strings/option_names.hpp"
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

}  // namespace

std::size_t parse_count(std::string_view flag, std::string_view text, std::size_t least) {
  const auto value = count_in(text);
  if (!value || *value < least) {
    reject(flag, text, fmt::format("a whole number of {} or more", least));
  }
  return *value;
}

std::vector<std::size_t> parse_counts(std::string_view flag, std::string_view text) {
  std::vector<std::size_t> counts;
  for (std::size_t start = 0, end = 0; end != text.size(); start = end + 1) {
    end = std::min(text.find(',', start), text.size());
    const std::string_view part = trimmed(text.substr(start, end - start));
    if (start > 0 && part.size() == 3 && part.starts_with('0')) {
      reject(flag, text, "a list such as 5,10,20; write a thousand as 1000");
    }
    counts.push_back(parse_count(flag, part));
  }
  return counts;
}

double parse_real(std::string_view flag, std::string_view text) {
  std::string_view rest = text;
  const auto value = take_real(rest);
  if (!value || !rest.empty()) reject(flag, text, "a number of 0 or more, such as 0.05");
  return *value;
}

std::size_t parse_size(std::string_view flag, std::string_view text) {
  const std::optional<std::size_t> bytes = size_in(text);
  if (!bytes) reject(flag, text, "a size such as 500M or 16G");
  return *bytes;
}

void parse_columns(std::string_view flag, std::string_view text, std::span<const ColumnRole> roles,
                   NamedColumns& columns) {
  Some names(roles.size());
  for (const ColumnRole role : roles) names.add(name_of(role));
  std::string* column = nullptr;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view part = rest.substr(0, rest.find(','));
    rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    const std::size_t sign = part.find('=');
    if (sign == std::string_view::npos && column != nullptr) {
      (*column += ',') += part;
      continue;
    }
    const auto role =
        std::ranges::find(roles, lowered(trimmed(part.substr(0, sign))), name_of<ColumnRole>);
    if (role == roles.end() || sign == std::string_view::npos ||
        trimmed(part.substr(sign + 1)).empty()) {
      reject(flag, part, "ROLE=COLUMN, with one of the roles " + names.text());
    }
    column = &(columns[*role] = trimmed(part.substr(sign + 1)));
  }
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
