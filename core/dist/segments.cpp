#include "core/dist/segments.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <utility>

namespace klcf {
namespace {

/// The columns of one diagonal, by query position.
class Columns {
 public:
  Columns(const Pair& pair, const Hit& hit)
      : query_(pair.query.data()),
        target_(pair.target.data()),
        shift_(std::int64_t{hit.target} - hit.start) {}

  [[nodiscard]] std::int64_t shift() const { return shift_; }

  [[nodiscard]] int score(std::int64_t p) const {
    if (query_[p] == target_[p + shift_]) return 1;
    return (query_[p] | target_[p + shift_]) >= query_wildcard ? 0 : -1;
  }

  /// How many columns match, going by `Step` from p. At most `limit`.
  template <int Step>
  [[nodiscard]] Position matches_from(std::int64_t p, Position limit) const {
    for (Position count = 0; count < limit; count += 8) {
      const std::int64_t at = Step > 0 ? p + count : p - count - 7;
      const std::uint64_t bits = eight_codes(query_ + at) ^ eight_codes(target_ + at + shift_);
      if (bits == 0) continue;
      const Position equal = (Step > 0 ? std::countr_zero(bits) : std::countl_zero(bits)) / 8;
      return std::min(count + equal, limit);
    }
    return limit;
  }

 private:
  const Code* query_;
  const Code* target_;
  std::int64_t shift_;
};

struct Extension {
  Position length = 0;  ///< Where the score was best.
  std::int64_t score = 0;
  Position explored = 0;
};

template <int Step>
Extension extend(const Columns& columns, std::int64_t from, Position limit) {
  Extension best;
  std::int64_t score = 0;
  Position length = 0;
  while (length < limit && score > best.score - convincing_score) {
    const Position matches =
        columns.matches_from<Step>(from + Step * std::int64_t{length}, limit - length);
    length += matches;
    score += matches;
    if (score > best.score) best = {length, score};
    if (length < limit) score += columns.score(from + Step * std::int64_t{length++});
  }
  best.explored = length;
  return best;
}

/// Where the best-scoring stretch of an anchor starts.
Position core_of(const Columns& columns, const Hit& anchor) {
  Position core = anchor.start;
  std::int64_t best = 0;
  std::int64_t score = 0;
  for (Position p = anchor.start, start = p; p < anchor.end; ++p) {
    if (score <= 0) std::tie(start, score) = std::pair(p, 0);
    const Position matches = columns.matches_from<1>(p, anchor.end - p);
    p += matches;
    score += matches;
    if (score > best) std::tie(core, best) = std::pair(start, score);
    score += columns.score(p);
  }
  return core;
}

}  // namespace

std::vector<Difference> differences_in(const Pair& pair, const Hit& span) {
  const Columns columns(pair, span);
  std::vector<Difference> differences;
  for (Position p = span.start; p < span.end; ++p) {
    p += columns.matches_from<1>(p, span.end - p);
    if (p < span.end) differences.push_back({p, columns.score(p) < 0});
  }
  return differences;
}

std::vector<AlignedSegment> grow_segments(const Pair& pair, std::span<const Hit> anchors) {
  std::vector<AlignedSegment> segments;
  std::unordered_map<std::int64_t, Position> explored;  // How far, on each diagonal.
  for (const Hit& anchor : anchors) {
    const Columns columns(pair, anchor);
    Position& frontier = explored[columns.shift()];
    if (anchor.end <= frontier) continue;
    const Position core = core_of(columns, {std::max(anchor.start, frontier), anchor.end, 0});
    const Position opposite = anchor.target + (core - anchor.start);
    const Interval here = pair.query.record_at(core);
    const Interval there = pair.target.record_at(opposite);
    const Extension left =
        extend<-1>(columns, std::int64_t{core} - 1,
                   std::min(core - std::max(here.start, frontier), opposite - there.start));
    const Extension right =
        extend<1>(columns, core, std::min(here.end - core, there.end - opposite));
    frontier = core + right.explored;
    if (left.score + right.score < convincing_score) continue;
    segments.push_back({{core - left.length, core + right.length, opposite - left.length},
                        left.score + right.score});
  }
  return segments;
}

}  // namespace klcf
