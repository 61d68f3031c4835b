// The dot plot of an alignment, with the first genome's records in the second's order.

#include <algorithm>
#include <numeric>

#include "core/base/system/interval.hpp"
#include "core/output/plot/dot_plot.hpp"
#include "core/output/plot/plots.hpp"

namespace klcf {
namespace {

/// Where a record's longest block lies in the other genome.
struct RecordPlace {
  Position letters = 0;
  std::pair<std::uint32_t, Position> opposite{~0U, 0};  // Last, if it has none.
  bool is_turned = false;
};

}  // namespace

std::string alignment_plot(const GenomeAlignment& alignment, const Genome& first,
                           const Genome& second, std::string_view title) {
  std::vector<RecordPlace> places(first.records().size());
  for (const AlignedBlock& block : alignment.blocks) {
    const Position letters = block.first.end - block.first.start;
    RecordPlace& place = places[block.first.record];
    if (letters <= place.letters) continue;
    place = {letters, {block.second.record, block.second.start}, block.strand == Strand::reverse};
  }
  std::vector<std::uint32_t> order(places.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t r) { return places[r].opposite; });

  GenomeLayout layout{first.name(), {}, first.size()};
  std::vector<std::uint32_t> ranks(order.size());
  Position offset = 0;
  for (const std::uint32_t r : order) {
    const Record& record = first.records()[r];
    ranks[r] = static_cast<std::uint32_t>(layout.records.size());
    layout.records.push_back(
        {places[r].is_turned ? record.name + " (turned)" : record.name, offset, record.length});
    offset += record.length;
  }

  DotPlot plot(std::move(layout), GenomeLayout::of(second));
  for (const AlignedBlock& block : alignment.blocks) {
    const bool is_turned = places[block.first.record].is_turned;
    const bool falls = (block.strand == Strand::reverse) != is_turned;
    const Position length = first.records()[block.first.record].length;
    // The CIGAR goes up the second genome, and so from this end of the block in the first.
    const Interval across = is_turned
                                ? Interval{length - block.first.end, length - block.first.start}
                                : Interval{block.first.start, block.first.end};
    Position x = falls ? across.end : across.start;
    Position y = block.second.start;
    for (const auto [kind, count] : block.cigar) {
      const Position next_x = kind == CigarOperation::deletion ? x : falls ? x - count : x + count;
      if (kind == CigarOperation::match) {
        plot.add({count,
                  0,
                  {ranks[block.first.record], std::min(x, next_x)},
                  {block.second.record, y, falls ? Strand::reverse : Strand::forward}});
      }
      x = next_x;
      y += kind == CigarOperation::insertion ? 0 : count;
    }
  }
  return plot.svg(title);
}

}  // namespace klcf
