#include "core/input/tables/sheet.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "core/base/strings/option_names.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

std::string as_heading(std::string_view cell) {
  return lowered(trimmed(cell.substr(cell.starts_with('#') && cell.size() > 1 ? 1 : 0)));
}

std::optional<std::size_t> column_number(std::string_view text) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return end == text.end() && number > 0 ? std::optional(number - 1) : std::nullopt;
}

}  // namespace

Sheet::Sheet(LineReader& reader, NamedColumns named, const RowTest& is_data)
    : lines(reader), named_(std::move(named)) {
  by_spaces = for_each_table_row(
      lines, [](std::string_view) { return LineUse::row; },
      [&](TableRow row) {
        const bool is_comment = row.field(0).starts_with('#') ||
                                (!is_data && is_among(first_word(row.field(0)), "track browser"));
        if (is_comment && !(is_data && is_data(row))) {
          if (rows.empty()) header = std::move(row);
          return;
        }
        for (const std::string& field : row.fields) lines.hold(2 * sizeof(TableRow) + field.size());
        rows.push_back(std::move(row));
      });
}

bool Sheet::find_header(const RowTest& is_header) {
  const auto has_named = [&](const TableRow& row) {
    return std::ranges::any_of(named_, [&](const auto& entry) {
      return !column_number(entry.second) &&
             std::ranges::count(row.fields, as_heading(entry.second), as_heading) > 0;
    });
  };
  if (has_named(header)) return true;
  const std::span first = std::span(rows).first(std::min<std::size_t>(rows.size(), 10));
  auto found = std::ranges::find_if(first, has_named);
  if (found == first.end()) found = std::ranges::find_if(first, is_header);
  if (found == first.end()) return false;
  drop_head(found - first.begin() + 1);
  return true;
}

void Sheet::drop_head(std::size_t count) {
  if (count > 0) header = rows[count - 1];
  rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(count));
}

std::string Sheet::heading(std::size_t column) const { return as_heading(header.field(column)); }

Sheet::Test Sheet::headed(std::string_view words) const {
  return [this, words](std::size_t column) {
    std::string title = heading(column);
    std::ranges::replace(title, ' ', '_');
    return is_among(title, words);
  };
}

Sheet::Test Sheet::mentions(std::string_view words) const {
  return [this, words](std::size_t column) { return has_any_of(heading(column), words); };
}

Sheet::Columns Sheet::columns(const Test& test) const {
  std::size_t width = header.fields.size();
  for (const TableRow& row : rows) width = std::max(width, row.fields.size());
  Columns found;
  for (std::size_t column = 0; column < width; ++column) {
    if (test(column)) found.push_back(column);
  }
  return found;
}

Sheet::Columns Sheet::narrowed(Columns columns, std::initializer_list<Test> tests) {
  for (const Test& test : tests) {
    if (columns.size() > 1 && std::ranges::any_of(columns, test)) {
      std::erase_if(columns, std::not_fn(test));
    }
  }
  return columns;
}

std::optional<std::size_t> Sheet::named(ColumnRole role) const {
  if (!named_.contains(role)) return std::nullopt;
  const std::string& text = named_.at(role);
  const std::optional number = column_number(text);
  const Columns found = columns(
      [&](std::size_t c) { return number ? c == *number : heading(c) == as_heading(text); });
  if (found.size() == 1) return found[0];
  ask(fmt::format("has {} column '{}'", found.empty() ? "no" : "more than one", text), role);
}

std::optional<std::size_t> Sheet::choose(ColumnRole role, const Columns& candidates) const {
  if (named_.contains(role) || candidates.empty()) return named(role);
  if (candidates.size() == 1) return candidates[0];
  throw Error(fmt::format("{}: it is unclear whether {} or {} has the {}; {}=COLUMN", lines.label(),
                          describe(candidates[0]), describe(candidates[1]), name_of(role),
                          advice(name_of(role))));
}

std::string Sheet::describe(std::size_t column) const {
  const std::string_view title = header.field(column).substr(0, 100);
  return fmt::format("column {}{}", column + 1, title.empty() ? "" : fmt::format(" ({})", title));
}

std::string Sheet::advice(std::string_view example) const {
  Some headings(40);
  const bool has_header = !header.fields.empty() || rows.empty();
  for (const std::string& title : (has_header ? header : rows[0]).fields) {
    headings.add(fmt::format("'{}'", title.substr(0, 40)));
  }
  return fmt::format("its {} {}; say what is where with --columns {}",
                     has_header ? "headings are" : "first row is", headings.text(), example);
}

void Sheet::ask(std::string_view problem, ColumnRole role) const {
  throw Error(fmt::format("{} {}; {}=COLUMN", lines.label(), problem, advice(name_of(role))));
}

}  // namespace klcf
