#include "core/dist/fair_columns.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace klcf {

FlankModel::FlankModel(double rate)
    : penalty_(std::log(0.75 / rate) / std::log((1 - rate) / 0.25)),
      convincing_(convincing_score * std::log(3) / std::log((1 - rate) / 0.25)) {}

Position FlankModel::shortfall(double score) const {
  return score >= convincing_ ? 0 : static_cast<Position>(std::ceil(convincing_ - score));
}

double FlankModel::after(double score, Position matches, Difference difference) const {
  return std::max(
      0.0, std::min(score + matches, 2 * convincing_) - (difference.is_mismatch ? penalty_ : 0));
}

FairColumns::FairColumns(Interval span, std::vector<Difference> differences,
                         std::vector<Interval> allowed, Position k, Position anchor)
    : span_(span),
      differences_(std::move(differences)),
      allowed_(std::move(allowed)),
      unvouched_(span) {
  const std::size_t inside = std::min<std::size_t>(k, differences_.size());
  for (std::size_t i = 0; i + inside <= differences_.size(); ++i) {
    const Interval match{stretch(i).start, stretch(i + inside).end};
    if (match.size() >= anchor) {
      unvouched_ = {match.end - anchor, std::min(unvouched_.end, match.start + anchor)};
    }
  }
}

void FairColumns::count(const FlankModel& model, const ColumnSink& add) const {
  std::vector<double> from_right(differences_.size() + 1);  // At the end of each stretch.
  for (std::size_t i = differences_.size(); i-- > 0;) {
    from_right[i] = model.after(from_right[i + 1], stretch(i + 1).size(), differences_[i]);
  }
  std::span<const Interval> rest = allowed_;
  const auto add_fair = [&](Interval columns, bool is_mismatch) {
    while (!rest.empty() && rest.front().end <= columns.start) rest = rest.subspan(1);
    for (auto part = rest.begin(); part != rest.end() && part->start < columns.end; ++part) {
      const Interval both = overlap(columns, *part);
      const Interval lost = overlap(both, unvouched_);
      add({both.start, lost.size() > 0 ? lost.start : both.end}, is_mismatch);
      if (lost.size() > 0) add({lost.end, both.end}, is_mismatch);
    }
  };
  double from_left = 0;
  for (std::size_t i = 0;; ++i) {
    const Interval matches = stretch(i);
    const Position left = model.shortfall(from_left);
    const Position right = model.shortfall(from_right[i]);
    if (left + right < matches.size()) {
      add_fair({matches.start + left, matches.end - right}, false);
    }
    if (i == differences_.size()) return;
    if (differences_[i].is_mismatch && left <= matches.size() &&
        model.shortfall(from_right[i + 1]) <= stretch(i + 1).size()) {
      add_fair({matches.end, matches.end + 1}, true);
    }
    from_left = model.after(from_left, matches.size(), differences_[i]);
  }
}

}  // namespace klcf
