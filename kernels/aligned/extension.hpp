// Grows an alignment by the cheapest of three means: a walk along its diagonal, a hop over a lone
// indel, and the band for all that is harder.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>

#include "kernels/aligned/band.hpp"
#include "kernels/aligned/walk.hpp"

namespace klcf::KLCF_BUILD {

/// Where the score of a diagonal peaks, if it soon collapses.
inline std::optional<Position> break_after(const StrandPair& pair, Corner from) {
  constexpr int collapse = 15;
  int best = 0;
  int mismatches = 0;
  Position peak = 0;
  for (const Position offset : {0, 64}) {
    std::uint64_t bits =
        pair.query.at(from.query + offset).mismatches(pair.target.at(from.target + offset));
    for (; bits != 0; bits &= bits - 1) {
      const Position column = offset + std::countr_zero(bits);
      const int score =
          aligner_parameters.anib.match * static_cast<int>(column) +
          (aligner_parameters.anib.mismatch - aligner_parameters.anib.match) * mismatches++;
      if (score < best - collapse) return peak;
      peak = score > best ? column : peak;
      best = std::max(best, score);
    }
  }
  return std::nullopt;
}

struct Hop {
  Position columns;  ///< Before the gap.
  Corner landing;
};

/// The one short gap that explains a break, with hardly a mismatch around it.
inline std::optional<Hop> hop(const StrandPair& pair, Corner from) {
  constexpr Position longest_gap = 16;
  constexpr Position near = 8;
  constexpr std::uint64_t beyond = low_bits(64 - longest_gap) & ~low_bits(near);
  const std::optional<Position> peak = break_after(pair, from);
  if (!peak) return std::nullopt;
  const Position start = *peak - std::min(*peak, near);
  const Letters ours = pair.query.at(from.query + start);
  const Letters theirs = pair.target.at(from.target + start);
  const std::uint64_t staying = ours.mismatches(theirs);
  for (Position gap = 1; gap <= longest_gap; ++gap) {
    const std::uint64_t inserted = (ours >> gap).mismatches(theirs);
    const std::uint64_t deleted = ours.mismatches(theirs >> gap);
    const bool in_query = std::popcount(inserted & beyond) < std::popcount(deleted & beyond);
    const std::uint64_t hopping = in_query ? inserted : deleted;
    if (std::popcount(hopping & beyond) > 5) continue;

    // Nothing is lost by staying on the diagonal until one of its mismatches.
    std::pair<int, Position> best{64, 0};
    const auto mixed = [&](Position at) {
      return (staying & low_bits(at)) | (hopping & ~low_bits(at));
    };
    for_each_bit(staying & low_bits(3 * near), [&](Position at) {
      best = std::min(best, {std::popcount(mixed(at) & low_bits(4 * near)), at});
    });
    const Position at = best.second;
    if (best.first == 64 || std::popcount(mixed(at) & low_bits(at + near)) > 1) break;
    Corner landing = along(from, start + at);
    (in_query ? landing.query : landing.target) += gap;
    return Hop{start + at, landing};
  }
  return std::nullopt;
}

/// Whether the last 64 of some columns, or all, are so alike that nothing else could score more.
inline bool ends_clean(const StrandPair& pair, Corner from, Position columns) {
  const Position last = std::min<Position>(columns, 64);
  const Corner at = along(from, columns - last);
  const std::uint64_t mismatches =
      pair.query.at(at.query).mismatches(pair.target.at(at.target)) & low_bits(last);
  const auto count = static_cast<Position>(std::popcount(mismatches));
  return count <= 2 && (count == 0 || std::bit_width(mismatches) + 8 <= last);
}

/// How many columns from a corner the band can skip: up to the last 16 that are still plain.
inline Position before_break(const StrandPair& pair, Corner from, Position room) {
  constexpr Position chunk = 16;
  Position plain = 0;
  for (std::uint64_t wrong = 0; plain + chunk <= std::min<Position>(room, 128); wrong >>= chunk) {
    const Corner at = along(from, plain);
    if (plain % 64 == 0) wrong = pair.query.at(at.query).mismatches(pair.target.at(at.target));
    if (std::popcount(wrong & low_bits(chunk)) > 2) break;
    plain += chunk;
  }
  return plain - std::min(plain, chunk);
}

inline void extend(const StrandPair& pair, const Scores& scores, Corner from, Corner limit,
                   Path& path) {
  constexpr Position unsure = 32;  // A walk may end this far past a break.
  constexpr Position hop_room = 192;
  const auto add = [&](Corner start, Position columns) {
    if (columns > 0) path.push_back({start.query, start.query + columns, start.target});
  };
  // The segment under way starts at `from`, and is known to hold `length` columns.
  for (Position length = 0;;) {
    const Position room = std::min(limit.query - from.query, limit.target - from.target);
    const Position walked = length + walk(pair, along(from, length), room - length);
    if (room - walked < 64 && ends_clean(pair, from, room)) return add(from, room);
    length = walked - std::min(walked, unsure);
    if (const auto gap =
            room - length >= hop_room ? hop(pair, along(from, length)) : std::nullopt) {
      add(from, length + gap->columns);
      from = gap->landing;
      length = 0;
      continue;
    }

    const Position skipped = before_break(pair, along(from, length), room - length);
    const Corner origin = along(from, length + skipped);
    const std::size_t first = path.size();
    path.push_back({from.query, origin.query, from.target});
    GappedBand band(pair, scores, origin, limit);
    const bool goes_on = band.run(std::max(80 - static_cast<int>(skipped), 48));
    const Corner end = band.trace(path);
    if (first + 1 < path.size() && path[first + 1].start == origin.query &&
        path[first + 1].target == origin.target) {
      path[first + 1] = {from.query, path[first + 1].end, from.target};
      path[first].end = from.query;
    }
    if (path[first].size() == 0) path.erase(path.begin() + first);
    if (!goes_on || end.query <= from.query + walked) return;
    from = {path.back().start, path.back().target};
    length = path.back().size();
    path.pop_back();
  }
}

}  // namespace klcf::KLCF_BUILD
