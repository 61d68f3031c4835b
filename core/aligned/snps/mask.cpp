#include "core/aligned/snps/mask.hpp"

#include <map>
#include <set>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "klcf/error.hpp"

namespace klcf {

IntervalSet masked_in(const Genome& reference, std::span<const MaskedRegion> regions,
                      const Warn& warn) {
  std::multimap<std::string, const Record*> records;
  for (const Record& record : reference.records()) {
    records.emplace(record.name, &record);
    if (passes_for_bed_header(record.name)) records.emplace(bed_name(record.name), &record);
  }
  // Gubbins knows only the alignment, and has this name for it.
  const Record whole{"SEQUENCE", 0, reference.size()};
  if (!records.contains(whole.name)) records.emplace(whole.name, &whole);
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
