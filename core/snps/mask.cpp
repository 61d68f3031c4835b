#include "core/snps/mask.hpp"

#include <charconv>
#include <map>
#include <set>

#include <fmt/format.h>

#include "core/io/delimited.hpp"
#include "core/io/names.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

std::optional<Position> position_in(std::string_view text) {
  Position value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

}  // namespace

std::vector<MaskedRegion> read_mask(const std::filesystem::path& path, const ReadOptions& options) {
  LineReader lines(Input(path), options.warning);
  std::vector<MaskedRegion> regions;
  bool may_be_header = true;
  for (const TableRow& row : read_table(lines).rows) {
    const auto start = position_in(row.field(1));
    const auto end = position_in(row.field(2));
    if (row.field(0).starts_with('#')) continue;
    if (start && end) {
      if (*start >= *end) {
        lines.fail(row.line,
                   "the end is not above the start; in BED, the first letter alone is 0 and 1");
      }
      regions.push_back({std::string(first_word(row.field(0))), *start, *end});
    } else if (!passes_for_bed_header(row.field(0))) {
      const bool names_columns = !start && !end && row.fields.size() >= 3;
      if (!names_columns || !may_be_header) {
        lines.fail(row.line, "a mask is BED, with a record, a start and an end on each line");
      }
      may_be_header = false;
    }
    may_be_header = may_be_header && regions.empty();
  }
  if (regions.empty()) lines.warn(0, "the mask has no regions");
  return regions;
}

IntervalSet masked_in(const Genome& reference, std::span<const MaskedRegion> regions,
                      const Warn& warn) {
  std::multimap<std::string, const Record*> records;
  for (const Record& record : reference.records()) {
    records.emplace(record.name, &record);
    if (passes_for_bed_header(record.name)) records.emplace(bed_name(record.name), &record);
  }
  IntervalSet masked;
  std::set<std::string_view> seen;
  Some unknown;
  Some overlong;
  bool has_known = false;
  for (const auto& [name, start, end] : regions) {
    auto [found, last] = records.equal_range(name);
    if (found == last && seen.insert(name).second) unknown.add(name);
    for (; found != last; ++found) {
      has_known = true;
      const Record& record = *found->second;
      if (end > record.length) overlong.add(fmt::format("{}:{}-{}", name, start, end));
      const Interval inside = overlap({start, end}, {0, record.length});
      if (inside.size() > 0) masked.add({record.offset + inside.start, record.offset + inside.end});
    }
  }
  if (unknown.count() > 0) {
    Some names;
    for (const Record& record : reference.records()) names.add(record.name);
    const std::string message =
        fmt::format("the mask names {}, but the records of the reference {} are {}", unknown.text(),
                    reference.name(), names.text());
    if (!has_known) throw Error(message + "; give the --reference that the mask was made for");
    warn(message);
  }
  if (overlong.count() > 0) {
    warn(fmt::format("the mask passes the end of its record at {}", overlong.text()));
  }
  return masked;
}

}  // namespace klcf
