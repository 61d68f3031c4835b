// Mends what an extension cannot see, since it decides as it goes: two gaps that cancel, two that
// lie a letter apart, and a gap in a tandem repeat, which it notices only at the repeat's end.
#pragma once

#include "kernels/aligned/walk.hpp"

namespace klcf::KLCF_BUILD {

class Polisher {
 public:
  Polisher(const StrandPair& pair, const Scores& scores) : pair_(pair), scores_(scores) {}

  Path run(std::span<const Hit> path) && {
    out_.reserve(path.size() + 4);
    for (const Hit& hit : path) split(hit);
    return std::move(out_);
  }

 private:
  [[nodiscard]] std::uint64_t mismatches(std::int64_t query, std::int64_t target) const {
    return pair_.query.at(query).mismatches(pair_.target.at(target));
  }

  [[nodiscard]] std::int64_t score_of(const Hit& hit) const {
    const Position wrong = count_set(hit.size(), [&](Position at) {
      return mismatching_columns(pair_, along({hit.start, hit.target}, at));
    });
    return std::int64_t{hit.size()} * scores_.match +
           std::int64_t{wrong} * (scores_.mismatch - scores_.match);
  }

  [[nodiscard]] int score_between(const Hit& a, const Hit& b) const {
    const auto of = [&](Position gap) { return gap == 0 ? 0 : scores_.of_gap(gap); };
    return of(b.start - a.end) + of(b.target - a.target_end());
  }

  /// Between two gaps that cancel, three letters in four mismatch. So only three mismatches among
  /// four columns are worth a closer look.
  void split(Hit hit) {
    constexpr Position margin = 12;
    const Corner origin{hit.start, hit.target};
    const Position size = hit.size();
    for (Position done = 0; done + 2 * margin < size; done += vector_columns) {
      const Bits wrong = mismatching_columns(pair_, along(origin, done));
      const Bits third = mismatching_columns(pair_, along(origin, done + 2));
      const Bits dense =
          wrong & ternary(wrong >> 1 | (third << 1 & Bits(1ULL << 63U)), third, third >> 1,
                          [](auto a, auto b, auto c) { return (a & b) | (a & c) | (b & c); });
      const auto lanes = reinterpret<std::array<std::uint64_t, Bits::size>>(dense);
      const Position left = size - margin - done;
      for_each_bit(bits_of(dense != Bits(0)) & low_bits(divide_up(left, 64)), [&](Position lane) {
        // Only the first of a run.
        const std::uint64_t bits = lanes[lane] & low_bits(left - 64 * lane);
        for_each_bit(bits & ~(bits << 1U | bits << 2U | bits << 3U | bits << 4U),
                     [&](Position bit) {
                       const Position at = origin.query + done + 64 * lane + bit;
                       if (at >= hit.start + margin) try_detour(hit, at - margin);
                     });
      });
    }
    push(hit);
  }

  /// Looks in 64 columns for a run of mismatches that another diagonal lacks. If two gaps pay for
  /// that, it pushes the part of the hit up to the second gap.
  void try_detour(Hit& hit, Position from) {
    constexpr Position longest_gap = 8;
    constexpr Position clean = 8;
    const Position there = hit.target + (from - hit.start);
    const Letters ours = pair_.query.at(from);
    const Letters theirs = pair_.target.at(there);
    const Position room = std::min<Position>(hit.end - from, 64);
    const std::uint64_t wrong = ours.mismatches(theirs) & low_bits(room);
    // The run is the mismatches up to the first clean stretch after the dense ones.
    std::uint64_t near = wrong;
    for (Position shift = 1; shift < clean; shift *= 2) near |= near >> shift;
    const auto end = static_cast<Position>(12 + std::countr_one(near >> 12U));
    if (end + clean / 2 > room) return;
    const auto start = static_cast<Position>(std::bit_width(~near & low_bits(12)));
    const std::uint64_t run = wrong & low_bits(end) & ~low_bits(start);
    if (run == 0 || run % 2 == 1) return;

    struct Detour {
      int gain;
      Interval columns;
      Position gap;
      bool in_query;
    } best{0, {0, 0}, 0, false};
    // A substitution may lie just before or after the gaps.
    const std::uint64_t less_first = run & (run - 1);
    for (const std::uint64_t some :
         {run, less_first, run ^ std::bit_floor(run), less_first ^ std::bit_floor(less_first)}) {
      const int saved = std::popcount(some);
      if (saved < 3) continue;
      const Interval columns{static_cast<Position>(std::countr_zero(some)),
                             static_cast<Position>(std::bit_width(some))};
      for (Position gap = 1; gap <= longest_gap && gap < columns.size(); ++gap) {
        const int fixed = 2 * scores_.of_gap(gap) - static_cast<int>(gap) * scores_.match;
        const int each = scores_.match - scores_.mismatch;
        if (saved * each + fixed <= best.gain) break;
        const std::uint64_t kept = low_bits(columns.end - gap) & ~low_bits(columns.start);
        for (const bool in_query : {true, false}) {
          const std::uint64_t left =
              in_query ? (ours >> gap).mismatches(theirs) : ours.mismatches(theirs >> gap);
          const int gain = (saved - std::popcount(left & kept)) * each + fixed;
          if (gain > best.gain) best = {gain, columns, gap, in_query};
        }
      }
    }
    if (best.gain == 0) return;
    const auto [first, last] = best.columns;
    push({hit.start, from + first, hit.target});
    push(best.in_query ? Hit{from + first + best.gap, from + last, there + first}
                       : Hit{from + first, from + last - best.gap, there + first + best.gap});
    hit = {from + last, hit.end, there + last};
  }

  /// How far to move a gap to leave the fewest mismatches, and how many that saves. `columns(i)`
  /// gives, for 64 columns from the i-th on, the mismatches that a move would lose and gain.
  template <class ColumnsAt>
  static std::pair<Position, int> best_move(Position room, ColumnsAt columns) {
    constexpr int give_up = 4;
    std::pair<Position, int> best{0, 0};
    int saved = 0;
    for (Position done = 0; done < room; done += 64) {
      const auto [lost, gained] = columns(done);
      for (std::uint64_t bits = (lost ^ gained) & low_bits(room - done); bits != 0;
           bits &= bits - 1) {
        saved += (lost & bits & -bits) != 0 ? 1 : -1;
        if (saved > best.second) best = {done + std::countr_zero(bits) + 1, saved};
        if (saved <= best.second - give_up) return best;
      }
    }
    return best;
  }

  /// Moves the gap between two hits, if they have just one.
  void slide(Hit& a, Hit& b) const {
    if (b.start != a.end && b.target != a.target_end()) return;
    const auto leftwards = [&](Position query, Position target, Position done) {
      return reversed_bits(
          mismatches(std::int64_t{query} - done - 64, std::int64_t{target} - done - 64));
    };
    const auto [left, saved_left] = best_move(a.size() - 1, [&](Position done) {
      return std::pair(leftwards(a.end, a.target_end(), done), leftwards(b.start, b.target, done));
    });
    const auto [right, saved_right] = best_move(b.size() - 1, [&](Position done) {
      return std::pair(mismatches(b.start + done, b.target + done),
                       mismatches(a.end + done, a.target_end() + done));
    });
    const Position move = saved_left >= saved_right ? -left : right;
    a.end += move;
    b.start += move;
    b.target += move;
  }

  /// Replaces the last two gaps, before `next`, with one or none, if that scores more.
  bool merge_gaps(Hit& next) {
    constexpr Position longest = 4096;
    if (out_.size() < 2 || out_.back().size() > longest) return false;
    const Hit& first = out_[out_.size() - 2];
    const Hit& middle = out_.back();
    const Position between = std::min(next.start - first.end, next.target - first.target_end());
    const std::uint64_t some = low_bits(between);
    const int fewest =
        std::min(std::popcount(mismatches(first.end, first.target_end()) & some),
                 std::popcount(mismatches(next.start - between, next.target - between) & some));
    if (3 * fewest > std::popcount(some) || between > 2 * longest) return false;

    Hit a{first.start, first.end + between, first.target};
    Hit b = next;
    const bool cancels = a.end == b.start && a.target_end() == b.target;
    if (!cancels) slide(a, b);
    // Only the columns near the gaps can differ.
    const Position skipped = std::min(a.end, first.end) - first.start;
    const Position shared = next.end - std::max(b.start, next.start);
    const auto total = [&](const Hit& left, const Hit& right) {
      return score_of({left.start + skipped, left.end, left.target + skipped}) +
             score_of({right.start, right.end - shared, right.target});
    };
    if (total(a, b) + score_between(a, b) <= total(first, next) + score_of(middle) +
                                                 score_between(first, middle) +
                                                 score_between(middle, next)) {
      return false;
    }
    out_.pop_back();
    out_.back() = a;
    next = b;
    return true;
  }

  /// Two homopolymers that each slip, with one letter between them, look like one gap beside a
  /// substitution. This gives that letter a hit of its own, before `next`.
  void separate_slips(Hit& next) {
    constexpr Position longest_gap = 4;
    Hit a = out_.back();
    Hit b = next;
    const bool in_query = b.target == a.target_end();
    const Position gap = in_query ? b.start - a.end : b.target - a.target_end();
    if (gap < 2 || gap > longest_gap || (!in_query && b.start != a.end) ||
        std::min(a.size(), b.size()) < 2) {
      return;
    }
    if ((mismatches(b.start, b.target) & 1U) != 0) {
      b = {b.start + 1, b.end, b.target + 1};
    } else if ((mismatches(a.end - 1, a.target_end() - 1) & 1U) != 0) {
      --a.end;
    } else {
      return;
    }
    // From the last letter of the first run to the first of the second.
    const Letters longer =
        in_query ? pair_.query.at(a.end - 1) : pair_.target.at(a.target_end() - 1);
    const Letters shorter = in_query ? pair_.target.at(a.target_end()) : pair_.query.at(a.end);
    const std::uint64_t changes = longer.mismatches(longer >> 1) & low_bits(gap + 2);
    const auto lost = static_cast<Position>(std::countr_zero(changes));
    if (lost == 0 || lost >= gap || changes != std::uint64_t{3} << lost ||
        ((longer >> (lost + 1)).mismatches(shorter) & 1U) != 0) {
      return;
    }
    const Position start = a.end + (in_query ? lost : 0);
    out_.back() = a;
    out_.push_back({start, start + 1, a.target_end() + (in_query ? 0 : lost)});
    next = b;
  }

  void push(Hit hit) {
    if (!out_.empty()) {
      while (!touches(hit) && merge_gaps(hit)) {
      }
      if (touches(hit)) {
        out_.back().end = hit.end;
        return;
      }
      slide(out_.back(), hit);
      separate_slips(hit);
    }
    out_.push_back(hit);
  }

  [[nodiscard]] bool touches(const Hit& hit) const {
    return out_.back().end == hit.start && out_.back().target_end() == hit.target;
  }

  const StrandPair& pair_;
  const Scores& scores_;
  Path out_;
};

inline Path polish(const StrandPair& pair, const Scores& scores, std::span<const Hit> path) {
  return Polisher(pair, scores).run(path);
}

}  // namespace klcf::KLCF_BUILD
