// The differences of a pair of genomes, by a merge of their calls.
#pragma once

#include <algorithm>
#include <optional>

#include "core/aligned/snps/calls.hpp"

namespace klcf {

/// Calls visit(variant) on each substitution or indel that only one genome has, where both have a
/// call, in order and for as long as it returns true.
template <class Visit>
void for_each_difference(CallsView first, CallsView second, Visit visit) {
  auto a = first.variants.begin();
  auto b = second.variants.begin();
  CallCursor in_first(first.uncalled);
  CallCursor in_second(second.uncalled);
  while (a != first.variants.end() || b != second.variants.end()) {
    const bool has_both = a != first.variants.end() && b != second.variants.end();
    if (has_both && (*a == *b || (a->position() == b->position() && a->is_substitution() &&
                                  b->is_substitution()))) {
      if (*a != *b && !visit(*a)) return;
      ++a;
      ++b;
    } else if (has_both ? *a < *b : a != first.variants.end()) {
      if (in_second.has_call(a->position()) && !visit(*a)) return;
      ++a;
    } else {
      if (in_first.has_call(b->position()) && !visit(*b)) return;
      ++b;
    }
  }
}

/// How far apart two differences must be for a substitution to count.
struct Spacing {
  Position letters;
  std::span<const Position> bounds;  ///< Of the reference's records, which lie apart.

  [[nodiscard]] bool is_too_close(Variant earlier, Variant later) const {
    return letters > 0 &&
           std::size_t{later.letters().start} < std::size_t{earlier.letters().end} + letters &&
           later.position() < *std::ranges::upper_bound(bounds, earlier.position());
  }
};

/// Calls visit(position) on each substitution that has no other difference too close, in order and
/// for as long as it returns true.
template <class Visit>
void for_each_spaced_snp(CallsView first, CallsView second, const Spacing& spacing, Visit visit) {
  std::optional<Variant> last;  // The difference that reaches farthest.
  bool is_candidate = false;
  bool goes_on = true;
  for_each_difference(first, second, [&](Variant next) {
    const bool is_close = last && spacing.is_too_close(*last, next);
    if (last && is_candidate && !is_close) goes_on = visit(last->position());
    is_candidate = !is_close && next.is_substitution();
    if (!last || next.letters().end >= last->letters().end) last = next;
    return goes_on;
  });
  if (goes_on && last && is_candidate) visit(last->position());
}

/// The sites that differ, or most + 1 if there are more.
inline std::size_t count_substitutions(const Calls& first, const Calls& second, std::size_t most) {
  std::size_t count = 0;
  for_each_difference(first.view(), second.view(), [&](Variant variant) {
    return (count += variant.is_substitution() ? 1 : 0) <= most;
  });
  return count;
}

/// Counts a pair's sites, the positions at which both have a call.
class SiteCursor {
 public:
  SiteCursor(const Calls& first, const Calls& second) : a_(first.uncalled), b_(second.uncalled) {}

  /// For positions that never fall.
  Position sites_before(Position p) {
    // Which list goes on is a matter of chance, so that takes no branch.
    while (next_ < p) {
      const Interval a = a_.empty() ? none : a_.front();
      const Interval b = b_.empty() ? none : b_.front();
      const bool takes_a = a.start <= b.start;
      const Position start = std::min(a.start, b.start);
      if (start >= p) {
        next_ = start;
        break;
      }
      const Position end = std::max(takes_a ? a.end : b.end, reached_);
      lacking_ += end - std::max(start, reached_);
      reached_ = end;
      a_ = a_.subspan(takes_a ? 1 : 0);
      b_ = b_.subspan(takes_a ? 0 : 1);
    }
    return std::max(p, reached_) - lacking_;
  }

 private:
  static constexpr Interval none{~Position{0}, ~Position{0}};

  std::span<const Interval> a_;
  std::span<const Interval> b_;
  Position next_ = 0;     // Nothing that is left starts before this.
  Position reached_ = 0;  // The farthest end so far.
  Position lacking_ = 0;  // The positions before that at which either has no call.
};

}  // namespace klcf
