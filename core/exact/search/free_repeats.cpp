#include "core/exact/search/free_repeats.hpp"

#include "core/exact/search/longest.hpp"

namespace klcf {

std::optional<Location> other_place(const Text& text, Strands strands, Location own,
                                    Position length) {
  for (std::uint32_t r = 0; r < text.record_count(); ++r) {
    const Position start = own == Location{r} ? 1 : 0;
    if (text.record(r).size() >= start + length) return Location{r, start};
  }
  if (strand_count(text.alphabet(), strands) == 1) return std::nullopt;
  return Location{own.record, 0, Strand::reverse};
}

Match best_free_repeat(const Text& text, const Options& options) {
  Match best = best_free_match(text, text, options.mismatches);
  for (; best.length > 0; best = best_free_match(text, text, best.length - 1)) {
    if (const auto other = other_place(text, options.strands, best.first, best.length)) {
      return {best.length, 0, best.first, *other};
    }
  }
  return best;
}

void mend_free_repeats(const Text& text, const Options& options, const StatisticsOptions& wanted,
                       MatchingStatistics& statistics) {
  // Each length has one first place, at the start of a record that is longer than all before it.
  Position length = 1;
  for (std::uint32_t r = 0; r < text.record_count(); ++r) {
    const Interval record = text.record(r);
    for (; length <= std::min<std::size_t>(record.size(), options.mismatches); ++length) {
      const Position j = record.start + (wanted.suffix ? length - 1 : 0);
      Position& found = statistics.lengths[j];
      if (found != length) continue;
      std::optional<Location> other = other_place(text, options.strands, {r}, length);
      if (!other) {
        found = length > wanted.min_length ? length - 1 : 0;
        if (found > 0) {
          other = other_place(text, options.strands, {r, wanted.suffix ? 1U : 0U}, found);
        }
      }
      if (wanted.witness) statistics.witnesses[j] = other.value_or(Location{});
    }
  }
}

}  // namespace klcf
