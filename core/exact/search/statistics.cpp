#include "core/exact/search/statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace klcf {
namespace {

/// ln((n + 1)!), by Stirling's series beyond a table.
std::uint64_t log_lengths_up_to(Position n) {
  static const auto table = [] {
    std::array<std::uint64_t, 4096> sums{};
    double sum = 0;
    for (std::size_t i = 0; i < sums.size(); ++i) {
      sums[i] = std::llround(log_unit * (sum += std::log(i + 1)));
    }
    return sums;
  }();
  if (n < table.size()) return table[n];
  const double x = n + 1.0;
  return static_cast<std::uint64_t>(
      log_unit * (x * (std::log(x) - 1) + std::log(2 * std::numbers::pi * x) / 2 + 1 / (12 * x)));
}

/// The sum of the scaled lengths from 1 to n.
std::uint64_t lengths_up_to(Position n, LengthScale scale) {
  return scale == LengthScale::plain ? std::uint64_t{n} * (std::uint64_t{n} + 1) / 2
                                     : log_lengths_up_to(n);
}

}  // namespace

std::uint64_t scaled(Position length, LengthScale scale) {
  return length == 0 ? 0 : lengths_up_to(length, scale) - lengths_up_to(length - 1, scale);
}

void write_prefix_lengths(const Text& query, std::span<const Interval> steps, Position free,
                          Interval starts, std::span<Position> lengths) {
  query.for_each_record(starts, [&](std::size_t r, Interval mine) {
    const Position record_end = query.record(r).end;
    for_each_tread(steps, mine, [&](Interval tread, Position end) {
      for (Position j = tread.start; j < tread.end; ++j) {
        lengths[j] = length_at(j, end, record_end, free);
      }
    });
  });
}

void write_suffix_lengths(const Text& query, std::span<const Interval> steps, Position free,
                          Interval ends, std::span<Position> lengths) {
  auto step = std::ranges::upper_bound(steps, ends.start, {}, &Interval::end);
  query.for_each_record(ends, [&](std::size_t r, Interval mine) {
    const Position record_start = query.record(r).start;
    for (Position j = mine.start; j < mine.end; ++j) {
      while (step != steps.end() && step->end <= j) ++step;
      const Position stepped = step != steps.end() && step->start <= j ? j + 1 - step->start : 0;
      lengths[j] = std::max(stepped, std::min(free, j + 1 - record_start));
    }
  });
}

LengthTotals total_lengths(const Text& query, std::span<const Interval> steps, Position free,
                           Interval starts, LengthScale scale) {
  // The sum of end - j over the positions j.
  const auto distances_to = [scale](Position end, Interval positions) {
    return positions.size() == 0 ? 0
                                 : lengths_up_to(end - positions.start, scale) -
                                       lengths_up_to(end - positions.end, scale);
  };
  const std::uint64_t for_free = scaled(free, scale);
  LengthTotals totals;
  for (std::size_t r = query.record_index(starts.start); starts.size() > 0; ++r) {
    const Position record_end = query.record(r).end;
    const Position stop = std::min(record_end, starts.end);
    // From `tail` on, a free match reaches the record's end.
    const Position tail = std::clamp(record_end - std::min(free, record_end), starts.start, stop);
    totals.sum += distances_to(record_end, {tail, stop});
    totals.longest = std::max(totals.longest, std::min(free, record_end - starts.start));
    for_each_tread(steps, {starts.start, tail}, [&](Interval tread, Position end) {
      // From `turn` on, the step is no longer than a free match.
      const Position turn = std::clamp(end - std::min(end, free), tread.start, tread.end);
      totals.sum += distances_to(end, {tread.start, turn}) + (tread.end - turn) * for_free;
      totals.longest = std::max(totals.longest, std::max(end, tread.start) - tread.start);
    });
    starts.start = stop;
  }
  return totals;
}

std::vector<Position> lengths_at(const Text& query, std::span<const Interval> steps, Position free,
                                 std::span<const Position> samples) {
  std::vector<Position> lengths;
  for (const Position j : samples) {
    for_each_tread(steps, {j, j + 1}, [&](Interval, Position end) {
      lengths.push_back(length_at(j, end, query.record_at(j).end, free));
    });
  }
  return lengths;
}

}  // namespace klcf
