// Rows are found in any order and given out sorted, in memory that does not grow with their number.
// A search keeps the earliest rows of its range, and what it had to drop is searched again.
#pragma once

#include <algorithm>
#include <mutex>
#include <span>
#include <vector>

#include <fmt/format.h>

#include "core/base/system/interval.hpp"
#include "parallel/base/meter.hpp"

namespace klcf {

/// All the rows that start in a range, sorted.
template <class Row>
struct RowRun {
  Interval starts{};
  std::vector<Row> rows{};
};

/// A Row has a `start`, by which it sorts first. Threads may add rows at once, and more than once.
template <class Row>
class Earliest {
 public:
  /// It holds about `capacity` rows, or more if one start has that many.
  Earliest(Interval starts, std::size_t capacity)
      : run_{starts}, capacity_(capacity), room_(capacity) {}

  void add(std::span<const Row> rows) {
    const std::scoped_lock lock(mutex_);
    for (const Row& row : rows) {
      if (run_.starts.contains(row.start)) run_.rows.push_back(row);
      if (run_.rows.size() > room_) trim();
    }
  }

  RowRun<Row> finish() && {
    sort();
    return std::move(run_);
  }

 private:
  void sort() {
    std::sort(run_.rows.begin(), run_.rows.end());
    run_.rows.erase(std::unique(run_.rows.begin(), run_.rows.end()), run_.rows.end());
  }

  void trim() {
    sort();
    if (run_.rows.size() > capacity_ / 2) {
      run_.starts.end = std::max(run_.rows[capacity_ / 2].start, run_.starts.start + 1);
      std::erase_if(run_.rows, [&](const Row& row) { return row.start >= run_.starts.end; });
    }
    room_ = std::max(capacity_, 2 * run_.rows.size());
  }

  std::mutex mutex_;
  RowRun<Row> run_;
  std::size_t capacity_;
  std::size_t room_;
};

/// How many starts to search at once, if each has `density` rows.
inline Position starts_for(double density, std::size_t capacity, std::size_t most) {
  const double fitting = static_cast<double>(capacity) / 4 / std::max(density, 1e-12);
  return static_cast<Position>(std::clamp(fitting, 1.0, static_cast<double>(most)));
}

/// Gives out a first run, and then searches on to `end`, in ranges that follow the rows' density.
template <class Row>
void emit_in_order(RowRun<Row> run, Position end, std::size_t capacity, std::size_t most,
                   const auto& search, const auto& emit) {
  for (;;) {
    emit(run);
    const Position next = run.starts.end;
    if (next == end) return;
    const double density = static_cast<double>(run.rows.size()) / run.starts.size();
    const Position size =
        starts_for(density, capacity, std::min(most, 8 * std::size_t{run.starts.size()}));
    run = {};
    run = search(Interval{next, next + std::min(size, end - next)});
  }
}

/// Warns if chance alone gives more rows than anyone can use, and returns whether it did.
inline bool warn_of_flood(double rows, std::string_view narrower, Reporter& reporter) {
  if (rows <= 1e8) return false;
  reporter.warn(fmt::format("chance alone will give about {:.1g} rows; narrow the search with {}",
                            rows, narrower));
  return true;
}

}  // namespace klcf
