#include "core/exact/search/witness.hpp"

#include <algorithm>
#include <cstring>
#include <tuple>

namespace klcf {
namespace {

bool same_block(const Code* a, const Code* b) { return std::memcmp(a, b, 32) == 0; }

/// How many letters, up to `limit`, match with at most k mismatches when going by `Step` from the
/// two given ones.
template <int Step>
Position reach(const Code* query, const Code* target, Position k, Position limit) {
  constexpr int block_start = Step > 0 ? 0 : -31;
  for (std::ptrdiff_t i = 0; i < limit; ++i) {
    while (i % 32 == 0 && i + 32 < limit &&
           same_block(query + Step * i + block_start, target + Step * i + block_start)) {
      i += 32;
    }
    if (query[Step * i] != target[Step * i] && k-- == 0) return static_cast<Position>(i);
  }
  return limit;
}

}  // namespace

std::vector<Claim> claims_of(std::span<const Interval> steps, Side side, Position shortest,
                             std::span<const Interval> known) {
  std::vector<Claim> claims;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Interval step = steps[i];
    while (!known.empty() && known[0].start < step.start) known = known.subspan(1);
    if (step.size() < shortest || (!known.empty() && known[0] == step)) continue;
    // The neighbouring step takes over at the position where this one overlaps it.
    std::int64_t overlap = 0;
    if (side == Side::prefix && i + 1 < steps.size()) {
      overlap = std::int64_t{step.end} - steps[i + 1].start;
    } else if (side == Side::suffix && i > 0) {
      overlap = std::int64_t{steps[i - 1].end} - step.start;
    }
    const auto least = static_cast<Position>(std::max<std::int64_t>(overlap + 1, shortest));
    claims.push_back({side == Side::prefix ? step.end - 1 : step.start, {least, step.size()}});
  }
  return claims;
}

void WitnessGoal::start(Position rare_from) {
  for (const Claim& claim : claims_) {
    Position open = claim.lengths.shortest;
    if (open < rare_from) open = scan_in_order(claim, std::min(rare_from, claim.lengths.longest));
    if (open <= claim.lengths.longest) open_.push_back(span_of(claim, open));
  }
}

Interval WitnessGoal::span_of(const Claim& claim, Position length) const {
  return side_ == Side::prefix ? Interval{claim.edge + 1 - length, claim.edge + 1}
                               : Interval{claim.edge, claim.edge + length};
}

Position WitnessGoal::edge_of(const Hit& hit) const {
  return side_ == Side::prefix ? hit.end - 1 : hit.start;
}

/// The claim's longest match that puts its edge on a given target letter.
Hit WitnessGoal::measure(const Claim& claim, Position target_edge) const {
  if (pair_.is_main_diagonal(claim.edge, target_edge)) return {claim.edge, claim.edge, target_edge};
  const Interval record = pair_.target.record_at(target_edge);
  const Code* query = pair_.query.data() + claim.edge;
  const Code* target = pair_.target.data() + target_edge;
  const Position longest = claim.lengths.longest;
  const Position length =
      side_ == Side::prefix
          ? reach<-1>(query, target, pair_.k, std::min(longest, target_edge + 1 - record.start))
          : reach<1>(query, target, pair_.k, std::min(longest, record.end - target_edge));
  const Interval span = span_of(claim, length);
  return {span.start, span.end, target_edge - (claim.edge - span.start)};
}

/// Near a record's end the matches are so short that they lie all over the target, and the first
/// few places settle them. Returns the shortest length that is still open.
Position WitnessGoal::scan_in_order(const Claim& claim, Position enough) {
  const Position places = std::min(pair_.target.size(), 64 + pair_.target.size() / 256);
  Position open = claim.lengths.shortest;
  for (Position rank = 0; rank < places && open <= enough; ++rank) {
    const Hit hit = measure(claim, target_.tie_rank(rank));
    if (hit.size() < open) continue;
    witnesses_.push_back(hit);
    open = hit.size() + 1;
  }
  return open;
}

Windows WitnessGoal::windows(Band band) const {
  Windows windows;
  for (const Interval window : open_) {
    if (window.size() >= band.shortest && window.size() <= band.longest) windows.push_back(window);
  }
  return windows;
}

void WitnessGoal::prune(Hits& hits) const {
  const auto order = [&](const Hit& hit) {
    const Position edge = edge_of(hit);
    return std::tuple(edge, target_.tie_rank(hit.target + (edge - hit.start)), ~hit.size());
  };
  std::ranges::sort(hits, {}, order);

  std::size_t kept = 0;
  auto claim = claims_.begin();
  Position settled = 0;  // The lengths of this claim that an earlier place has taken.
  for (Hit hit : hits) {
    const Position edge = edge_of(hit);
    for (; claim != claims_.end() && claim->edge < edge; ++claim) settled = 0;
    if (claim == claims_.end()) break;
    if (claim->edge != edge || settled == claim->lengths.longest) continue;
    // An engine may cut a match at the edge of its tile, so the length is taken afresh.
    if (hit.size() < claim->lengths.longest) hit = measure(*claim, hit.target + (edge - hit.start));
    if (hit.size() <= settled || hit.size() < claim->lengths.shortest) continue;
    settled = hit.size();
    hits[kept++] = hit;
  }
  hits.resize(kept);
}

void WitnessGoal::absorb(std::span<Hit> hits) {
  witnesses_.insert(witnesses_.end(), hits.begin(), hits.end());
  if (witnesses_.size() > 2 * claims_.size() + 2 * pruned_size_) finish();
}

void WitnessGoal::finish() {
  prune(witnesses_);
  pruned_size_ = witnesses_.size();
}

void WitnessGoal::write(std::span<Location> locations) const {
  auto witness = witnesses_.begin();
  for (const Claim& claim : claims_) {
    Position length = claim.lengths.shortest;
    for (; witness != witnesses_.end() && edge_of(*witness) == claim.edge; ++witness) {
      for (; length <= witness->size(); ++length) {
        const Interval span = span_of(claim, length);
        locations[side_ == Side::prefix ? span.start : span.end - 1] =
            target_.locate(witness->target + (span.start - witness->start), length);
      }
    }
  }
}

void write_free_witnesses(const Pair& pair, std::span<const Position> lengths,
                          std::span<Location> locations) {
  std::vector<std::uint32_t> longer;  // The records that are longer than all before them.
  const auto size_of = [&](std::uint32_t record) { return pair.target.record(record).size(); };
  for (std::uint32_t record = 0; record < pair.target.record_count(); ++record) {
    if (longer.empty() || size_of(record) > size_of(longer.back())) longer.push_back(record);
  }
  for (std::size_t j = 0; j < lengths.size(); ++j) {
    if (lengths[j] == 0 || lengths[j] > pair.k) continue;
    locations[j] = {.record = *std::ranges::lower_bound(longer, lengths[j], {}, size_of)};
  }
}

}  // namespace klcf
