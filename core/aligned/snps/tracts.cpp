#include "core/aligned/snps/tracts.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace klcf {
namespace {

/// How many times denser than the pair's rate a tract may be. The densest go first, so that a dense
/// spot cannot carry its sparse neighbours with it.
constexpr std::array folds{1e5, 1e4, 1e3, 100.0, 10.0};
/// Each fold finds a tract in at most this share of the pairs that have none.
constexpr double false_share = 0.05;
/// No alignment has more differences a site.
constexpr double highest_rate = 0.5;

}  // namespace

// The rate starts from all the differences, and falls as tracts are taken out.
std::span<const Interval> TractFinder::find(std::span<const DifferingSite> differences,
                                            Position sites) {
  const auto count = static_cast<Position>(differences.size());
  tracts_.clear();
  for (Position kept = count, left = sites; kept > 1;) {
    const double rate = static_cast<double>(kept) / left;
    events_.resize(count);
    for (Position i = 0; i < count; ++i) events_[i] = {i, i + 1};
    for (const double fold : folds) {
      if (fold * rate <= highest_rate) merge_dense(differences, rate, fold);
    }
    const auto lone = static_cast<Position>(
        std::erase_if(events_, [](Interval event) { return event.size() == 1; }));
    Position covered = 0;
    for (const Interval tract : events_) covered += sites_in(tract, differences);
    if (lone >= kept || covered > sites / dropped_parts) break;
    std::swap(tracts_, events_);
    if (kept - lone <= kept / 100) break;  // The rate has settled.
    kept = lone;
    left = sites - covered;
  }
  return tracts_;
}

// A run's score is the logarithm of how much likelier its gaps are at `fold` times the rate. An
// earlier tract counts as one difference, so it can grow but lends no score.
void TractFinder::merge_dense(std::span<const DifferingSite> differences, double rate,
                              double fold) {
  const std::size_t count = events_.size();
  const double needed = std::log(static_cast<double>(count) / false_share);
  const double gain = std::log(fold);
  const double loss = (fold - 1) * rate;
  std::size_t written = 0;
  std::size_t copied = 0;
  const auto copy_up_to = [&](std::size_t end) {
    while (copied < end) events_[written++] = events_[copied++];
  };
  std::size_t first = 0;
  std::size_t last = 0;
  double score = 0;
  double best = 0;
  for (std::size_t i = 1; i <= count; ++i) {
    const DifferingSite& before = differences[events_[i - 1].end - 1];
    const DifferingSite& next = i < count ? differences[events_[i].start] : before;
    const bool goes_on = i < count && next.record == before.record;
    score = goes_on ? std::max(score + gain - loss * (next.site - before.site), 0.0) : 0;
    last = score > best ? i : last;
    best = std::max(best, score);
    if (best >= needed && score <= std::max(best - needed, 0.0)) {
      copy_up_to(first);
      events_[written++] = {events_[first].start, events_[last].end};
      copied = last + 1;
      score = 0;
    }
    first = score > 0 ? first : i;
    best = score > 0 ? best : 0;
  }
  copy_up_to(count);
  events_.resize(written);
}

}  // namespace klcf
