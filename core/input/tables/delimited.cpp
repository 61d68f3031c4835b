#include "core/input/tables/delimited.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/base/strings/blanks.hpp"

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

using NumberedLines = std::vector<std::pair<std::size_t, std::string>>;

bool is_rule(std::string_view line) {
  return trimmed(line).find_first_not_of("-=+|,;\"\t ") == std::string_view::npos;
}

bool is_separator(char c) { return c == ',' || c == ';' || c == '\t'; }

/// Whether a quoted cell is open at the end of a line. Nothing, if one that was open at its start
/// ends where no cell does.
std::optional<bool> ends_in_quotes(std::string_view line, bool quoted) {
  for (std::size_t i = 0; (i = line.find('"', i)) != std::string_view::npos; ++i) {
    if (!quoted) {
      quoted = i == 0 || is_separator(line[i - 1]);
    } else if (line.substr(i).starts_with("\"\"")) {
      ++i;
    } else if (i + 1 == line.size() || is_separator(line[i + 1])) {
      quoted = false;
    } else {
      return std::nullopt;
    }
  }
  return quoted;
}

/// A quoted cell may hold line breaks. A quote that is never closed joins nothing.
void join_broken_cells(NumberedLines& lines) {
  constexpr std::size_t most_lines = 100;
  NumberedLines joined;
  for (std::size_t first = 0; first < lines.size(); ++first) {
    std::string& text = joined.emplace_back(std::move(lines[first])).second;
    std::optional<bool> quoted = !text.starts_with('#') && ends_in_quotes(text, false) == true;
    std::size_t last = first;
    while (quoted == true && last + 1 < std::min(lines.size(), first + most_lines)) {
      quoted = ends_in_quotes(lines[++last].second, true);
    }
    while (quoted == false && first < last) (text += ' ') += lines[++first].second;
  }
  lines = std::move(joined);
}

/// Tabs if half of the lines have them. Else whichever of semicolons and commas more lines have,
/// since either may be in a cell. Comments have a say only if there is nothing else.
std::string_view separator_of(const NumberedLines& lines) {
  const auto is_row = [](const auto& line) { return !line.second.starts_with('#'); };
  const auto rows = std::ranges::count_if(lines, is_row);
  const auto votes = [&](std::string_view separator) {
    return std::ranges::count_if(lines, [&](const auto& line) {
      return (rows == 0 || is_row(line)) && split(line.second, separator).size() > 1;
    });
  };
  for (const std::string_view separator : {"\t", votes(",") > votes(";") ? "," : ";", "  "}) {
    if (2 * votes(separator) >= (rows == 0 ? std::ssize(lines) : rows)) return separator;
  }
  return " ";
}

}  // namespace

bool for_each_table_row(LineReader& lines, const std::function<LineUse(std::string_view)>& use_of,
                        const std::function<void(TableRow)>& take) {
  constexpr std::size_t batch = 4096;
  NumberedLines texts;
  std::string_view separator;
  const auto give_rows = [&] {
    join_broken_cells(texts);
    std::erase_if(texts, [](const auto& line) { return is_rule(line.second); });
    if (separator.empty()) separator = separator_of(texts);
    for (const auto& [line, text] : std::exchange(texts, {})) {
      if (Fields fields = split(text, separator); !fields.empty()) take({line, std::move(fields)});
    }
  };
  std::size_t quotes = 0;
  while (lines.next_line()) {
    std::string text = with_plain_spaces(lines.decode_name(lines.piece()));
    const LineUse use = use_of(text);
    if (use == LineUse::last) break;
    if (lines.next_piece() || text.find('\0') != std::string::npos) {
      lines.fail("this is no table of text; save it as CSV or with tabs");
    }
    // A lone quote may close a cell.
    if (use == LineUse::skipped || (is_rule(text) && text.find('"') == std::string::npos)) continue;
    quotes += std::ranges::count(text, '"');
    texts.emplace_back(lines.line(), std::move(text));
    // A batch ends outside quotes, unless one is never closed.
    if (texts.size() >= (quotes % 2 == 0 ? batch : 2 * batch)) give_rows();
  }
  give_rows();
  return separator == " ";
}

}  // namespace klcf
