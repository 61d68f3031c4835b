#include "core/aligned/align/path.hpp"

#include <algorithm>

#include "core/aligned/align/alignment.hpp"

namespace klcf {
namespace {

/// The hits that have some of these query letters.
std::span<const Hit> hits_within(const Path& path, Interval letters) {
  const auto first = std::ranges::upper_bound(path, letters.start, {}, &Hit::end);
  return {first, std::ranges::lower_bound(first, path.end(), letters.end, {}, &Hit::start)};
}

}  // namespace

void mirror(Path& path, const StrandPair& pair) {
  std::ranges::reverse(path);
  for (Hit& hit : path) hit = mirrored(hit, pair);
}

void exchange_roles(Path& path, const StrandPair& pair) {
  for (Hit& hit : path) hit = {hit.target, hit.target_end(), hit.start};
  if (pair.query.is_reverse(path.front().start)) mirror(path, pair);
}

Interval Alignment::columns_within(Interval letters) const {
  const std::span hits = hits_within(path, letters);
  return hits.empty() ? Interval{0, 0} : overlap(letters, {hits.front().start, hits.back().end});
}

Interval Alignment::to_target(Interval letters) const {
  const std::span hits = hits_within(path, letters);
  if (hits.empty()) return {path.front().target, path.front().target};
  const auto opposite = [](const Hit& hit, Position p) {
    return hit.target + (std::clamp(p, hit.start, hit.end) - hit.start);
  };
  return {opposite(hits.front(), letters.start), opposite(hits.back(), letters.end)};
}

Interval Alignment::from_forward(Interval letters, const DoubleStrand& target) const {
  if (target.is_reverse(path.front().target)) letters = target.mirror(letters);
  const auto place = [&](Position p) {
    const Hit& hit =
        *std::ranges::partition_point(path, [&](const Hit& h) { return h.target_end() < p; });
    return hit.start + (std::max(p, hit.target) - hit.target);
  };
  return {place(letters.start), place(letters.end)};
}

Path Alignment::slice(Interval letters) const {
  const std::span hits = hits_within(path, letters);
  Path part(hits.begin(), hits.end());
  part.front().target += letters.start - part.front().start;
  part.front().start = letters.start;
  part.back().end = letters.end;
  return part;
}

Columns Alignment::count(Interval letters, const StrandPair& pair,
                         const AlignKernels& kernels) const {
  return letters == in_query() ? columns : kernels.count(pair, path, letters);
}

}  // namespace klcf
