// A lab's table of its isolates, and its dates.
#include <algorithm>
#include <chrono>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "core/input/tables/genome_table.hpp"
#include "klcf/surveillance.hpp"

namespace klcf {
namespace {

/// What a cell may mean, as Metadata::dates has it. Empty where it is no date that way.
struct DateReadings {
  std::string day_first;
  std::string month_first;
};

std::string calendar_date(unsigned year, unsigned month, std::optional<unsigned> day) {
  constexpr unsigned last_short_year = 68;  // As in POSIX.
  if (year < 100) year += year <= last_short_year ? 2000 : 1900;
  if (year < 1800 || year > 2200 || month > 12 || day > 31U) return "";
  const std::chrono::year_month_day date{std::chrono::year(static_cast<int>(year)),
                                         std::chrono::month(month),
                                         std::chrono::day(day.value_or(1))};
  if (!date.ok()) return "";
  return day ? fmt::format("{}-{:02}-{:02}", year, month, *day)
             : fmt::format("{}-{:02}", year, month);
}

/// From 1, or 0 for another word.
unsigned month_named(std::string_view word) {
  constexpr std::array<std::string_view, 12> months{
      "january", "february", "march",     "april",   "may",      "june",
      "july",    "august",   "september", "october", "november", "december"};
  const auto* const found = std::ranges::find_if(
      months, [&](std::string_view month) { return word.size() >= 3 && month.starts_with(word); });
  return found == months.end() ? 0 : static_cast<unsigned>(found - months.begin() + 1);
}

DateReadings readings_of(std::string_view cell) {
  std::string text = lowered(cell);
  if (const std::size_t colon = text.find(':'); colon != std::string::npos) {
    text.erase(std::min(text.find_last_of("t ", colon), colon));
  }
  std::vector<std::string> digits;
  unsigned month = 0;
  for (std::size_t start = 0;
       (start = text.find_first_not_of(" ,./-", start)) != std::string::npos;) {
    const bool is_number = text[start] >= '0' && text[start] <= '9';
    const std::size_t end = is_number ? text.find_first_not_of("0123456789", start)
                                      : text.find_first_of(" ,./-0123456789", start);
    const std::string word = text.substr(start, end - start);
    start += word.size();
    if (is_number && word.size() <= 8) {
      digits.push_back(word);
    } else if (month == 0 && month_named(word) > 0) {
      month = month_named(word);
    } else if (!is_among(word, "xx st nd rd th")) {  // Nextstrain writes 2020-03-XX.
      return {};
    }
  }
  if (digits.size() == 1 && digits[0].size() == 8) {
    digits = {digits[0].substr(0, 4), digits[0].substr(4, 2), digits[0].substr(6)};
  }
  if (digits.empty() || digits.size() > (month > 0 ? 2 : 3)) return {};
  const bool leads_with_year = digits[0].size() == 4;
  if (!leads_with_year) std::rotate(digits.begin(), digits.end() - 1, digits.end());
  // Beside one other field, two digits could be a day as well as a year.
  if (digits[0].size() != 4 && (digits[0].size() != 2 || digits.size() < (month > 0 ? 2 : 3))) {
    return {};
  }
  const auto at = [&](std::size_t i) { return static_cast<unsigned>(std::stoul(digits[i])); };
  const auto certain = [](const std::string& date) { return DateReadings{date, date}; };
  if (month > 0) {
    return certain(
        calendar_date(at(0), month, digits.size() == 2 ? std::optional(at(1)) : std::nullopt));
  }
  if (digits.size() == 1) return certain(calendar_date(at(0), 1, {}).substr(0, 4));
  if (digits.size() == 2) return certain(calendar_date(at(0), at(1), {}));
  if (leads_with_year) return certain(calendar_date(at(0), at(1), at(2)));
  return {calendar_date(at(0), at(2), at(1)), calendar_date(at(0), at(1), at(2))};
}

/// All the table's rows tell which comes first, also those of other isolates.
void read_dates(const Sheet& sheet, std::size_t column, Metadata& metadata,
                const std::vector<std::string>& names) {
  bool has_day_first = false;
  bool has_month_first = false;
  for (const TableRow& row : sheet.rows) {
    const auto [day_first, month_first] = readings_of(row.field(column));
    has_day_first = has_day_first || (month_first.empty() && !day_first.empty());
    has_month_first = has_month_first || (day_first.empty() && !month_first.empty());
  }
  Some ambiguous;
  Some unreadable;
  for (std::size_t g = 0; g < names.size(); ++g) {
    const std::string& cell = metadata.cells[g][metadata.date_column.value_or(0)];
    const auto [day_first, month_first] = readings_of(cell);
    if (day_first.empty() || month_first.empty() || day_first == month_first) {
      metadata.dates[g] = std::max(day_first, month_first);
      if (metadata.dates[g].empty() && !cell.empty()) {
        unreadable.add(fmt::format("'{}' of {}", cell, names[g]));
      }
    } else if (has_day_first != has_month_first) {
      metadata.dates[g] = has_day_first ? day_first : month_first;
    } else {
      ambiguous.add(fmt::format("'{}' of {}", cell, names[g]));
    }
  }
  if (ambiguous.count() > 0) {
    sheet.lines.warn(0, fmt::format("ambiguous dates, with the day or the month first, are in no "
                                    "range: {}; write them as 2024-03-31",
                                    ambiguous.text()));
  }
  if (unreadable.count() > 0) {
    sheet.lines.warn(0, fmt::format("no date: {}; write it as 2024-03-31", unreadable.text()));
  }
}

}  // namespace

Metadata read_metadata(const std::filesystem::path& table, const std::vector<std::string>& names,
                       const ReadOptions& options) {
  const GenomeTable rows(table, names, options);
  const Sheet& sheet = rows.sheet();
  const Sheet::Columns columns =
      sheet.columns([&](std::size_t c) { return c != rows.name_column(); });
  Metadata metadata{{},
                    std::vector(names.size(), std::vector<std::string>(columns.size())),
                    {},
                    std::vector<std::string>(names.size())};
  for (const std::size_t c : columns) {
    metadata.headings.push_back(sheet.heading(c).empty() ? sheet.describe(c)
                                                         : std::string(sheet.header.field(c)));
  }
  std::vector<bool> has_row(names.size());
  for (const TableRow& row : sheet.rows) {
    const std::optional genome = rows.genome_of(row.field(rows.name_column()));
    if (!genome) continue;
    std::vector<std::string> cells;
    cells.reserve(columns.size());
    // NA may be Namibia, or North America.
    for (const std::size_t c : columns) {
      cells.emplace_back(is_no_value(row.field(c)) && row.field(c) != "NA" ? "" : row.field(c));
    }
    if (has_row[*genome] && cells != metadata.cells[*genome]) {
      sheet.lines.fail(row.line,
                       fmt::format("{} has another row above; keep one of them", names[*genome]));
    }
    has_row[*genome] = true;
    metadata.cells[*genome] = std::move(cells);
  }
  if (std::find(has_row.begin(), has_row.end(), true) == has_row.end()) {
    sheet.ask("names none of the genomes, such as " + (names.empty() ? "" : names[0]),
              ColumnRole::name);
  }
  rows.warn_of_gaps([&](std::size_t g) -> bool { return has_row[g]; }, "no row has");

  const auto holds_dates = [&](std::size_t c) {
    return 2 * std::ranges::count_if(sheet.rows,
                                     [&](const TableRow& row) {
                                       const auto [day_first, month_first] =
                                           readings_of(row.field(c));
                                       return std::max(day_first.size(), month_first.size()) > 4;
                                     }) >
           std::ssize(sheet.rows);
  };
  const Sheet::Columns dated =
      Sheet::narrowed(sheet.columns([&](std::size_t c) {
        return c != rows.name_column() && !sheet.mentions("birth dob")(c) &&
               (holds_dates(c) || sheet.headed("date datum year collection_date")(c));
      }),
                      {sheet.headed("date"), sheet.mentions("collect sampl isolat"), holds_dates});
  if (dated.empty()) return metadata;
  if (dated.size() > 1) {
    sheet.lines.warn(0, fmt::format("took the dates from {}; to take others, head them 'date'",
                                    sheet.describe(dated[0])));
  }
  metadata.date_column = std::ranges::find(columns, dated[0]) - columns.begin();
  read_dates(sheet, dated[0], metadata, names);
  return metadata;
}

}  // namespace klcf
