#include "core/io/delimited.hpp"

#include <algorithm>
#include <array>

#include "core/io/text_encoding.hpp"

namespace klcf {
namespace {

using Fields = std::vector<std::string>;

/// Within double quotes a separator is text, and two quotes are one.
Fields split(std::string_view line, std::string_view separator) {
  const bool spaces = separator.front() == ' ';
  Fields fields(1);
  bool quoted = false;
  for (line = spaces ? trimmed(line) : line; !line.empty();) {
    std::size_t used = 1;
    if (quoted && line.starts_with("\"\"")) {
      fields.back() += '"';
      used = 2;
    } else if (line.front() == '"' && (quoted || trimmed(fields.back()).empty())) {
      quoted = !quoted;
    } else if (!quoted && line.starts_with(separator)) {
      fields.emplace_back();
      used = spaces ? line.find_first_not_of(' ') : 1;
    } else {
      fields.back() += line.front();
    }
    line.remove_prefix(used);
  }
  for (std::string& field : fields) field = std::string(trimmed(field));
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

}  // namespace

DelimitedTable read_table(LineReader& lines) {
  std::vector<std::pair<std::size_t, std::string>> texts;
  while (lines.next_line()) {
    std::string text = with_plain_spaces(lines.decode_name(lines.piece()));
    if (lines.next_piece() || text.find('\0') != std::string::npos) {
      lines.fail("this is no table of text; save it as CSV or with tabs");
    }
    if (trimmed(text).find_first_not_of("-=+|,;\"\t ") == std::string_view::npos) continue;
    lines.credit(text.size());
    texts.emplace_back(lines.line(), std::move(text));
  }
  constexpr std::array<std::string_view, 5> separators{"\t", ";", ",", "  ", " "};
  const auto* const separator =
      std::find_if(separators.begin(), separators.end() - 1, [&](std::string_view each) {
        const auto parted = std::ranges::count_if(
            texts, [&](const auto& text) { return split(text.second, each).size() > 1; });
        return 2 * static_cast<std::size_t>(parted) >= texts.size();
      });
  std::vector<TableRow> rows;
  for (const auto& [line, text] : texts) {
    if (Fields fields = split(text, *separator); !fields.empty()) {
      rows.push_back({line, std::move(fields)});
    }
  }
  return {std::move(rows), *separator == " "};
}

}  // namespace klcf
