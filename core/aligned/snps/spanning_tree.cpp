#include "core/aligned/snps/spanning_tree.hpp"

#include <algorithm>
#include <tuple>

#include "core/aligned/snps/pair_counter.hpp"

namespace klcf {

// Prim's method, which counts each pair once and keeps no matrix.
std::vector<SnpLink> spanning_tree(const Cohort& cohort, const ForEach& for_each) {
  // The snps, and the places of both genomes among the members.
  using Edge = std::tuple<std::size_t, std::size_t, std::size_t>;
  constexpr Edge no_edge{PairCounter::no_limit, 0, 0};
  struct Outsider {
    std::size_t member;
    Edge best;
  };
  const std::vector<std::size_t> members = cohort.members();
  std::vector<Outsider> outside;
  for (std::size_t m = 0; m < members.size(); ++m) outside.push_back({m, no_edge});
  std::vector<Edge> edges;
  while (!outside.empty()) {
    std::swap(*std::ranges::min_element(outside, {}, &Outsider::best), outside.back());
    const Outsider joined = outside.back();
    outside.pop_back();
    if (joined.best != no_edge) edges.push_back(joined.best);
    constexpr std::size_t most_tasks = 64;
    const auto count = static_cast<Position>(outside.size());
    for_each_slice(
        count, std::max<std::size_t>(count / most_tasks, 4), for_each, [&](Interval slice) {
          PairCounter counter(cohort);
          for (auto& [member, best] : std::span(outside).subspan(slice.start, slice.size())) {
            const auto found =
                counter.within(members[joined.member], members[member], std::get<0>(best));
            if (found && found->sites > 0) {
              best = std::min(best, {found->snps, std::min(member, joined.member),
                                     std::max(member, joined.member)});
            }
          }
        });
  }
  std::ranges::sort(edges);
  std::vector<SnpLink> links;
  links.reserve(edges.size());
  for (const auto& [snps, first, second] : edges) {
    links.push_back({members[first], members[second], static_cast<Position>(snps)});
  }
  return links;
}

std::vector<Tract> tracts_along(const Cohort& cohort, std::span<const SnpLink> tree,
                                const ForEach& for_each) {
  if (!cohort.has_tracts) return {};
  if (const std::vector members = cohort.members(); members.size() == 1) {
    return PairCounter(cohort).tracts(members[0], no_genome);
  }
  std::vector<std::vector<Tract>> by_link(tree.size());
  for_each(tree.size(), [&](std::size_t i) {
    by_link[i] = PairCounter(cohort).tracts(tree[i].first, tree[i].second);
  });
  std::vector<Tract> tracts;
  for (const std::vector<Tract>& some : by_link) std::ranges::copy(some, back_inserter(tracts));
  return tracts;
}

}  // namespace klcf
