// Which columns of an alignment give an unbiased rate.
//
// Segments are found and trimmed by their matches, so counting all their columns would give too low
// a rate. A column counts only if the others vouch for it: both its flanks are convincingly
// homologous, and an anchor lies wholly on one side. None of that depends on the column itself, so
// it is a fair draw.
#pragma once

#include <functional>
#include <vector>

#include "core/base/strings/blanks.hpp"
#include "core/dist/segments.hpp"

namespace klcf {

/// The log-odds of homology at some rate against no relation, in units of one match.
class FlankModel {
 public:
  /// `rate` is the share of homologous columns that mismatch: above 0, and below 3/4.
  explicit FlankModel(double rate);

  /// The matches that a flank with this score still needs.
  [[nodiscard]] Position shortfall(double score) const;
  /// A flank's score after some matches and a difference. It is capped, so that far columns cannot
  /// vouch across a stretch that is convincingly unrelated.
  [[nodiscard]] double after(double score, Position matches, Difference difference) const;

 private:
  double penalty_;
  double convincing_;
};

/// Takes fair columns of the query that all match, or one that does not.
using ColumnSink = std::function<void(Interval columns, bool is_mismatch)>;

class FairColumns {
 public:
  /// Only the columns in `allowed`, which is sorted, may count. An anchor is `anchor` columns with
  /// at most k differences.
  FairColumns(Interval span, std::vector<Difference> differences, std::vector<Interval> allowed,
              Position k, Position anchor);

  void count(const FlankModel& model, const ColumnSink& add) const;

 private:
  /// The matching columns before difference i.
  [[nodiscard]] Interval stretch(std::size_t i) const {
    return {i == 0 ? span_.start : differences_[i - 1].position + 1,
            i == differences_.size() ? span_.end : differences_[i].position};
  }

  Interval span_;
  std::vector<Difference> differences_;
  std::vector<Interval> allowed_;
  Interval unvouched_;  // The columns that lie in every anchor. None if start >= end.
};

}  // namespace klcf
