#include "core/dist/substitutions.hpp"

#include <algorithm>

#include "core/base/sequence/interval_set.hpp"
#include "core/dist/fair_columns.hpp"
#include "core/dist/segments.hpp"
#include "core/exact/search/chance.hpp"

namespace klcf {
namespace {

/// Gives each letter of the query and of the target to one segment, so that a copy of a repeat with
/// no partner of its own is not counted against a paralog.
class Pairing {
 public:
  explicit Pairing(const Target& target) : target_(target) {}

  /// Takes the segment's columns, and returns those whose query letter was free.
  std::vector<Interval> take_query(const Hit& span) {
    std::vector<Interval> parts;
    query_.take({span.start, span.end}, [&](Interval part) { parts.push_back(part); });
    return parts;
  }

  /// Of those, takes and returns the ones whose target letter was free too.
  std::vector<Interval> take_target(const Hit& span, std::span<const Interval> parts) {
    const bool reverse = span.target >= target_.strand_size();
    const auto on_forward = [&](Interval i) {
      const Position size = target_.text().size();
      return reverse ? Interval{size - i.end, size - i.start} : i;
    };
    const Position shift = span.target - span.start;
    std::vector<Interval> both;
    for (const Interval part : parts) {
      targets_.take(on_forward({part.start + shift, part.end + shift}), [&](Interval free) {
        both.push_back({on_forward(free).start - shift, on_forward(free).end - shift});
      });
    }
    std::ranges::sort(both, {}, &Interval::start);
    return both;
  }

 private:
  const Target& target_;
  IntervalSet query_;
  IntervalSet targets_;
};

}  // namespace

Position anchor_length(const Pair& pair, const Target& target) {
  const double places = static_cast<double>(pair.query.size()) * pair.target.size();
  return chance_length(pair.k, agreement(target.composition()), places, 1e-4);
}

Tally count_substitutions(const Pair& pair, const Target& target, std::span<const Hit> anchors,
                          bool by_block) {
  std::vector<AlignedSegment> segments = grow_segments(pair, anchors);
  std::ranges::stable_sort(segments, std::greater(), &AlignedSegment::score);
  const Position anchor = anchor_length(pair, target);

  Tally tally;
  tally.possible = pair.query.size() - std::ranges::count(pair.query.codes(), query_wildcard);
  Pairing pairing(target);
  std::vector<FairColumns> paired;
  for (const auto& [span, score] : segments) {
    const std::vector<Interval> parts = pairing.take_query(span);
    if (parts.empty()) continue;
    std::vector<Difference> differences = differences_in(pair, span);
    for (const Interval part : parts) {
      tally.shared += part.size();
      auto at = std::ranges::lower_bound(differences, part.start, {}, &Difference::position);
      for (; at != differences.end() && at->position < part.end; ++at) {
        tally.shared -= at->is_mismatch ? 0 : 1;
      }
    }
    paired.emplace_back(Interval{span.start, span.end}, std::move(differences),
                        pairing.take_target(span, parts), pair.k, anchor);
  }

  // Flanks are judged first by the widest model, and then by the rate that this gives for the pair.
  const Blocks blocks({0, pair.query.size()});
  const auto count = [&](double rate) {
    const FlankModel model(rate);
    tally.columns = tally.mismatches = 0;
    if (by_block) tally.by_block = {blocks, 2};
    const ColumnSink add = [&](Interval columns, bool is_mismatch) {
      tally.columns += columns.size();
      tally.mismatches += is_mismatch ? columns.size() : 0;
      if (!by_block) return;
      blocks.for_each_part(columns, [&](std::size_t block, Interval part) {
        tally.by_block.at(Tally::columns_series, block) += part.size();
        tally.by_block.at(Tally::mismatches_series, block) += is_mismatch ? 1 : 0;
      });
    };
    for (const FairColumns& columns : paired) columns.count(model, add);
  };
  count(widest_rate);
  count(std::min(widest_rate, (tally.mismatches + 1.0) / (tally.columns + 1.0)));
  return tally;
}

}  // namespace klcf
