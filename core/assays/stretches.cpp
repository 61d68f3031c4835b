#include "core/assays/stretches.hpp"

#include <algorithm>

namespace klcf {
namespace {

Position mismatches_in(const Code* query, const Code* target, std::size_t length) {
  Position count = 0;
  for (std::size_t i = 0; i < length; ++i) count += query[i] != target[i] ? 1 : 0;
  return count;
}

}  // namespace

bool StretchRuler::is_first(Position start, Position target) const {
  const Position room = std::min({length_, start - pair_.query.record_at(start).start,
                                  target - pair_.target.record_at(target).start});
  const Code* a = pair_.query.data() + start;
  const Code* b = pair_.target.data() + target;
  Position count = mismatches_in(a, b, length_);
  for (Position back = 0; back < room; ++back) {
    --a;
    --b;
    count += mismatches_in(a, b, 1) - mismatches_in(a + length_, b + length_, 1);
    if (count <= pair_.k) return false;
  }
  return true;
}

StretchRuler::Extent StretchRuler::measure(Position start, Position target) const {
  const std::size_t windows = 1 +
                              std::size_t{std::min(pair_.query.record_at(start).end - start,
                                                   pair_.target.record_at(target).end - target)} -
                              length_;
  const Code* a = pair_.query.data() + start;
  const Code* b = pair_.target.data() + target;
  const auto are_clean = [&](std::size_t i) { return eight_codes(a + i) == eight_codes(b + i); };
  Position count = mismatches_in(a, b, length_);
  std::size_t last = 0;  // The latest window that matches. `count` is that of window i.
  for (std::size_t i = 0; i + 1 < windows && i < last + length_;) {
    if (i == last && i + 8 < windows && are_clean(i) && are_clean(i + length_)) {
      last = i += 8;
      continue;
    }
    count += mismatches_in(a + i + length_, b + i + length_, 1) - mismatches_in(a + i, b + i, 1);
    ++i;
    if (count <= pair_.k) last = i;
  }
  return {static_cast<Position>(last + length_), mismatches_in(a, b, last + length_)};
}

void StretchRuler::for_each_diagonal(Interval starts,
                                     const std::function<void(const Hit&)>& visit) const {
  for (Position start = starts.start; start < starts.end; ++start) {
    const Interval own = pair_.query.record_at(start);
    for (std::size_t r = 0; own.end - start >= length_ && r < pair_.target.record_count(); ++r) {
      const Interval other = pair_.target.record(r);
      if (other.size() < length_) continue;
      const Position last = start == own.start ? other.end - length_ : other.start;
      for (Position target = other.start; target <= last; ++target) {
        visit({start, start + length_, target});
      }
    }
  }
}

}  // namespace klcf
