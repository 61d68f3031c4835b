#include <algorithm>
#include <cmath>
#include <tuple>

#include <fmt/format.h>

#include "klcf/error.hpp"
#include "parallel/aligned/ani/clustering.hpp"
#include "parallel/exact/checks.hpp"

namespace klcf {

ClusterOrder order_for(const Catalog& catalog, const ClusterOptions& wanted) {
  const Roster& roster = catalog.roster();
  if (roster.queries > 0) throw UsageError("a collection with queries cannot be clustered");
  check_quality_filters(wanted, !wanted.qualities.empty());
  for (const auto& [count, what] : {std::pair(wanted.priorities.size(), "priorities"),
                                    {wanted.qualities.size(), "qualities"}}) {
    if (count != 0 && count != roster.size()) {
      throw UsageError(fmt::format("there are {} {} for {} genomes", count, what, roster.size()));
    }
  }
  std::vector<bool> is_kept(roster.size());
  for (const std::size_t genome : wanted.keep) {
    if (genome >= roster.size()) {
      throw UsageError(fmt::format("there is no genome {} to keep", genome));
    }
    is_kept[genome] = true;
  }

  ClusterOrder order{{},
                     static_cast<std::size_t>(std::count(is_kept.begin(), is_kept.end(), true))};
  std::vector<std::optional<double>> scores(roster.size());
  for (Member member = 0; member < roster.size(); ++member) {
    const std::optional<Quality> quality =
        wanted.qualities.empty() ? std::nullopt : wanted.qualities[member];
    if (quality) scores[member] = quality->score();
    if (!wanted.priorities.empty()) scores[member] = wanted.priorities[member];
    if (std::isnan(scores[member].value_or(0))) scores[member].reset();
    const bool is_good =
        quality ? quality->completeness >= wanted.min_completeness.value_or(-HUGE_VAL) &&
                      quality->contamination <= wanted.max_contamination.value_or(HUGE_VAL)
                : !wanted.min_completeness && !wanted.max_contamination;
    if (is_good || is_kept[member]) order.members.push_back(member);
  }
  const auto merit = [&](Member m) {
    return std::tuple(static_cast<bool>(is_kept[m]), scores[m], catalog.bases(m));
  };
  std::ranges::stable_sort(order.members, [&](Member a, Member b) {
    return merit(a) != merit(b) ? merit(a) > merit(b) : roster.names[a] < roster.names[b];
  });
  return order;
}

}  // namespace klcf
