#include "core/aligned/align/chains.hpp"

#include <algorithm>

namespace klcf {
namespace {

/// Appends what `next` has beyond the end of a path, if one gap lies between the two.
bool try_append(Path& path, const Path& next, const StrandPair& pair) {
  // An extension stops short of a mismatch or two before a gap.
  constexpr Position loose_columns = 16;
  constexpr Position least_gain = 32;
  const Hit last = path.back();
  if (next.back().end < last.end + least_gain ||
      next.back().target_end() < last.target_end() + least_gain ||
      next.front().target < path.front().target) {
    return false;
  }
  const auto overlap_of = [&](const Hit& hit) {
    return std::max(last.end - std::min(last.end, hit.start),
                    last.target_end() - std::min(last.target_end(), hit.target));
  };
  const auto first =
      std::ranges::find_if(next, [&](const Hit& hit) { return overlap_of(hit) < hit.size(); });
  if (first == next.end()) return false;
  const Hit resumed{first->start + overlap_of(*first), first->end,
                    first->target + overlap_of(*first)};
  const auto [loose, gap] =
      std::minmax({resumed.start - last.end, resumed.target - last.target_end()});
  if (loose > loose_columns || gap > aligner_parameters.chain_gap ||
      !pair.query.stretch_at(last.start).contains(resumed.start) ||
      !pair.target.stretch_at(last.target).contains(resumed.target)) {
    return false;
  }
  path.back().end += loose;
  path.push_back(resumed);
  path.insert(path.end(), first + 1, next.end());
  return true;
}

}  // namespace

std::vector<Alignment> chained(const LocalAlignments& found, const StrandPair& pair,
                               const AlignKernels& kernels) {
  std::vector<const Alignment*> order;
  order.reserve(found.all.size());
  for (const Alignment& alignment : found.all) order.push_back(&alignment);
  std::ranges::stable_sort(order, {}, [](const Alignment* each) { return each->in_query().start; });

  std::vector<Alignment> chains;
  chains.reserve(order.size());
  Path path;
  for (std::size_t first = 0; first < order.size(); ++first) {
    const Alignment* own = order[first];
    if (own == nullptr) continue;
    path = own->path;
    // The copies of a repeat may lie between two links.
    constexpr std::size_t most_between = 8;
    for (std::size_t i = first + 1, last = first; i < order.size() && i - last <= most_between;
         ++i) {
      if (order[i] == nullptr) continue;
      if (order[i]->in_query().start >
          std::size_t{path.back().end} + aligner_parameters.chain_gap) {
        break;
      }
      if (!try_append(path, order[i]->path, pair)) continue;
      order[i] = nullptr;
      last = i;
    }
    if (path.size() > own->path.size()) path = kernels.polish(pair, found.scores, path);
    const auto is_long_gap = [&](const Hit& a, const Hit& b) {
      return std::max(b.start - a.end, b.target - a.target_end()) > found.scores.longest_gap();
    };
    for (auto from = path.begin(); from != path.end();) {
      const auto to =
          std::min(std::adjacent_find(from, path.end(), is_long_gap), path.end() - 1) + 1;
      Alignment& link = chains.emplace_back(Alignment{{from, to}, own->columns, first});
      if (link.path != own->path) link.columns = kernels.count(pair, link.path, link.in_query());
      from = to;
    }
  }
  return chains;
}

}  // namespace klcf
