// The SNPs of a pair of genomes, by a merge of their calls.
#pragma once

#include <algorithm>
#include <optional>

#include "core/snps/calls.hpp"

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

/// Calls visit(position) on each SNP, in order and for as long as it returns true.
template <class Visit>
void for_each_snp(CallsView first, CallsView second, const Spacing& spacing, Visit visit) {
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

/// Their number, or most + 1 if there are more.
inline std::size_t count_snps(const Calls& first, const Calls& second, const Spacing& spacing,
                              std::size_t most) {
  std::size_t count = 0;
  for_each_snp(first.view(), second.view(), spacing, [&](Position) { return ++count <= most; });
  return count;
}

/// The positions at which both have a call.
inline Position count_sites(const Calls& first, const Calls& second, Position reference_size) {
  std::size_t in_neither = 0;
  auto a = first.uncalled.begin();
  auto b = second.uncalled.begin();
  while (a != first.uncalled.end() && b != second.uncalled.end()) {
    in_neither += overlap(*a, *b).size();
    const bool first_ends = a->end <= b->end;
    b += b->end <= a->end ? 1 : 0;
    a += first_ends ? 1 : 0;
  }
  return static_cast<Position>(in_neither + first.count + second.count - reference_size);
}

}  // namespace klcf
