// Cutting a run's pairs into shards of equal cost.
//
// The matrix is cut into stripes of rows, and the stripes are walked column by column, one after
// another. A shard is a stretch of that walk. The stripes are as high as a shard is wide, so a
// shard is close to a square and needs few genomes. Stores rely on this cut, so it must not change.
#pragma once

#include <utility>
#include <vector>

#include "core/storage/store/run.hpp"

namespace klcf {

/// Some pairs of one stripe.
struct Region {
  using Cell = std::pair<Member, Member>;  ///< A column and a row.

  Interval rows;
  Interval columns;
  Cell first{0, 0};
  Cell end{~Member{0}, 0};

  [[nodiscard]] bool contains(Member row, Member column) const {
    const Cell cell{column, row};
    return row < column && rows.contains(row) && columns.contains(column) && first <= cell &&
           cell < end;
  }
  /// The rows that it holds in a column.
  [[nodiscard]] Interval rows_in(Member column) const;
  /// The part in some of its rows, without the columns that hold none of their pairs.
  [[nodiscard]] Region band(Interval some_rows) const;
};

/// What pairs cost, counted in query positions. Each genome of a pair is the query once.
class PairCosts {
 public:
  explicit PairCosts(const Run& run);

  [[nodiscard]] double of_query(Member query) const { return before_[query + 1] - before_[query]; }
  [[nodiscard]] double of(Interval rows, Member column) const {
    return before_[rows.end] - before_[rows.start] + rows.size() * of_query(column);
  }
  [[nodiscard]] double of(const Region& region) const;

 private:
  std::vector<double> before_{0};  // The costs of the queries before each member.
};

/// For each shard, its regions by increasing rows.
std::vector<std::vector<Region>> shard_regions(const Run& run, const PairCosts& costs);

}  // namespace klcf
