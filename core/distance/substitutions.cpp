#include "core/distance/substitutions.hpp"

#include <algorithm>

#include "core/distance/interval_set.hpp"
#include "core/distance/segments.hpp"
#include "core/search/chance.hpp"

namespace klcf {
namespace {

/// The columns of a segment that may be counted. Segments are found and trimmed by their matches,
/// so counting all their columns would give too low a rate. A column counts only if the others
/// vouch for it: both its flanks are convincing, and an anchor lies wholly on one side. None of
/// that depends on the column itself, so it is a fair draw.
class FairColumns {
 public:
  FairColumns(const Pair& pair, const Hit& span, Position anchor)
      : span_(span),
        differences_(differences_in(pair, span)),
        from_right_(differences_.size() + 1) {
    for (std::size_t i = differences_.size(); i-- > 0;) {
      from_right_[i] = after(from_right_[i + 1], stretch(i + 1).size(), differences_[i]);
    }
    // Stretches i to i + k hold k differences between them.
    const std::size_t k = std::min<std::size_t>(pair.k, differences_.size());
    unvouched_ = {span.start, span.end};
    for (std::size_t i = 0; i + k <= differences_.size(); ++i) {
      const Interval match{stretch(i).start, stretch(i + k).end};
      if (match.size() < anchor) continue;
      unvouched_ = {match.end - anchor, std::min(unvouched_.end, match.start + anchor)};
    }
  }

  [[nodiscard]] std::span<const Difference> differences() const { return differences_; }

  /// Adds the fair columns that lie in `allowed`, which is sorted.
  void count(std::span<const Interval> allowed, Tally& tally) const {
    const auto size_within = [&](std::int64_t start, std::int64_t end) {
      while (!allowed.empty() && allowed.front().end <= start) allowed = allowed.subspan(1);
      std::int64_t size = 0;
      for (auto part = allowed.begin(); part != allowed.end() && part->start < end; ++part) {
        const auto from = std::max<std::int64_t>(start, part->start);
        const auto to = std::min<std::int64_t>(end, part->end);
        size += to - from - overlap(from, to, unvouched_);
      }
      return static_cast<Position>(size);
    };
    std::int64_t from_left = 0;
    for (std::size_t i = 0;; ++i) {
      const Interval matches = stretch(i);
      const std::int64_t start = matches.start + shortfall(from_left);
      const std::int64_t end = matches.end - shortfall(from_right_[i]);
      if (start < end) tally.columns += size_within(start, end);
      if (i == differences_.size()) return;
      if (differences_[i].is_mismatch && shortfall(from_left + matches.size()) == 0 &&
          shortfall(from_right_[i + 1] + stretch(i + 1).size()) == 0) {
        const Position counted = size_within(matches.end, matches.end + 1);
        tally.columns += counted;
        tally.mismatches += counted;
      }
      from_left = after(from_left, matches.size(), differences_[i]);
    }
  }

 private:
  static std::int64_t overlap(std::int64_t start, std::int64_t end, Interval other) {
    return std::max<std::int64_t>(
        0, std::min<std::int64_t>(end, other.end) - std::max<std::int64_t>(start, other.start));
  }

  /// The matches that a flank with this score still needs.
  static std::int64_t shortfall(std::int64_t score) {
    return std::max<std::int64_t>(0, convincing_score - score);
  }

  /// A flank's score after some matches and a difference. It is capped, so that far columns cannot
  /// vouch across a stretch that is convincingly unrelated.
  static std::int64_t after(std::int64_t score, Position matches, Difference difference) {
    const std::int64_t capped = std::min(score + matches, 2 * convincing_score);
    return std::max<std::int64_t>(0, capped - (difference.is_mismatch ? 1 : 0));
  }

  /// The matching columns before difference i.
  [[nodiscard]] Interval stretch(std::size_t i) const {
    return {i == 0 ? span_.start : differences_[i - 1].position + 1,
            i == differences_.size() ? span_.end : differences_[i].position};
  }

  Hit span_;
  std::vector<Difference> differences_;
  std::vector<std::int64_t> from_right_;  // The right flank's score at the end of each stretch.
  Interval unvouched_{};                  // The columns in every anchor. None if start >= end.
};

/// Gives each letter of the query and of the target to one segment, so that a copy of a repeat with
/// no partner of its own is not counted against a cousin.
class Pairing {
 public:
  explicit Pairing(const Target& target) : target_(target) {}

  /// Takes the segment's columns, and returns those whose query letter was free.
  std::vector<Interval> take_query(const Hit& span) { return query_.take({span.start, span.end}); }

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
      for (const Interval free :
           targets_.take(on_forward({part.start + shift, part.end + shift}))) {
        both.push_back({on_forward(free).start - shift, on_forward(free).end - shift});
      }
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
  return chance_length(pair.k, agreement(target.composition()), places, 0.01);
}

Tally count_substitutions(const Pair& pair, const Target& target, std::span<const Hit> anchors) {
  std::vector<AlignedSegment> segments = grow_segments(pair, anchors);
  std::ranges::stable_sort(segments, std::greater(), &AlignedSegment::score);
  const Position anchor = anchor_length(pair, target);

  Tally tally;
  tally.possible = pair.query.size() - std::ranges::count(pair.query.codes(), query_wildcard);
  Pairing pairing(target);
  for (const auto& [span, score] : segments) {
    const std::vector<Interval> parts = pairing.take_query(span);
    if (parts.empty()) continue;
    const FairColumns columns(pair, span, anchor);
    for (const Interval part : parts) {
      tally.shared += part.size();
      auto at =
          std::ranges::lower_bound(columns.differences(), part.start, {}, &Difference::position);
      for (; at != columns.differences().end() && at->position < part.end; ++at) {
        tally.shared -= at->is_mismatch ? 0 : 1;
      }
    }
    columns.count(pairing.take_target(span, parts), tally);
  }
  return tally;
}

}  // namespace klcf
