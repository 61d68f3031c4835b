#include "core/assays/cores.hpp"

#include <algorithm>

#include "core/exact/search/chance.hpp"
#include "core/exact/search/costs.hpp"

namespace klcf {
namespace {

constexpr std::size_t most_spellings = 256;
/// The letters that are searched at once, for weighing a core's fixed costs against its leads.
constexpr double usual_target = 1e6;

bool is_spelt_out(Position choices, Position widest, std::size_t spellings) {
  return choices <= widest && spellings * choices <= most_spellings;
}

/// For one spelling, in nanoseconds.
double cost_of(Position length, Position k, double agree) {
  const Position pieces = k / 2 + 1;
  const double entries = usual_target * chance_of_match(length / pieces, std::min(k, 1U), agree);
  const double lookups =
      pieces * (costs::lone_lookup * (k == 0 ? 1 : 4) + entries * costs::entry_read.large);
  const double scan = usual_target * length * costs::vector_operation / 16;
  return std::min(lookups, scan) +
         usual_target * chance_of_match(length, k, agree) * costs::site_lead;
}

class CoreSearch {
 public:
  CoreSearch(const OrientedPattern& pattern, Position k, double agree)
      : pattern_(pattern),
        k_(k),
        agree_(agree),
        least_(usual_target * costs::site_letter * std::min(pattern.size(), 2 * k + 2)) {}

  std::optional<Core> best() && {
    const Interval loose = pattern_.loose();
    for (const Interval part :
         {Interval{0, pattern_.size()}, {0, loose.start}, {loose.end, pattern_.size()}}) {
      const Position k = std::min(k_, overlap(part, loose).size());
      for (Position start = part.start; start < part.end; ++start) {
        if (start > part.start && pattern_.choices(start - 1) == 1) continue;
        for (Position widest = 1; widest <= 4 && try_from({start, part.end}, k, widest);) ++widest;
      }
    }
    return best_;
  }

 private:
  /// Weighs the cores that end before a degenerate letter. Returns whether there was one.
  bool try_from(Interval within, Position k, Position widest) {
    constexpr Position most_degenerate = 24;
    const std::size_t ample = 40 * (std::size_t{k} + 1);
    std::size_t spellings = 1;
    Position degenerate = 0;
    Position end = within.start;
    for (; end < within.end && end - within.start < ample && degenerate < most_degenerate + k_;
         ++end) {
      const Position choices = pattern_.choices(end);
      if (choices <= 1) continue;
      weigh({{within.start, end}, k, widest}, spellings);
      ++degenerate;
      if (is_spelt_out(choices, widest, spellings)) {
        spellings *= choices;
      } else {
        ++k;
      }
    }
    weigh({{within.start, end}, k, widest}, spellings);
    return degenerate > 0;
  }

  void weigh(const Core& core, std::size_t spellings) {
    if (core.span.size() <= core.k) return;
    const double cost = static_cast<double>(spellings) * cost_of(core.span.size(), core.k, agree_);
    if (cost >= least_) return;
    least_ = cost;
    best_ = core;
  }

  const OrientedPattern& pattern_;
  Position k_;
  double agree_;
  double least_;
  std::optional<Core> best_;
};

}  // namespace

std::optional<Core> choose_core(const OrientedPattern& pattern, Position k, double agree) {
  return CoreSearch(pattern, std::min(k, pattern.size()), agree).best();
}

std::vector<std::vector<Code>> spellings_of(const OrientedPattern& pattern, const Core& core) {
  std::vector<std::vector<Code>> spellings(1);
  for (Position i = core.span.start; i < core.span.end; ++i) {
    const Position choices = pattern.choices(i);
    const std::size_t count = spellings.size();
    const bool is_spelt =
        choices == 1 || (choices > 1 && is_spelt_out(choices, core.widest, count));
    spellings.resize(is_spelt ? count * choices : count);
    for (std::size_t s = spellings.size(); s-- > 0;) {
      if (s >= count) spellings[s] = spellings[s % count];
      spellings[s].push_back(is_spelt ? pattern.choice(i, static_cast<Position>(s / count))
                                      : query_wildcard);
    }
  }
  return spellings;
}

}  // namespace klcf
