// Reading a diagonal from bit planes, 64 columns to a lane.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "core/aligned/align/alignment.hpp"
#include "kernels/base/lanes.hpp"

namespace klcf::KLCF_BUILD {

inline constexpr Position vector_columns = 64 * Bits::size;

inline Bits load_plane(const DoubleStrand& dna, DoubleStrand::Plane plane, Position p) {
  const std::uint64_t* words = dna.word(plane, p);
  return reinterpret<Bits>(funnel_shift(load_bits(words), load_bits(words + 1), p % 64));
}

/// The columns from a corner in which either letter is N.
inline Bits unknown_columns(const StrandPair& pair, Corner at) {
  const auto of = [](const DoubleStrand& dna, Position p) {
    return dna.has_unknown() ? load_plane(dna, DoubleStrand::unknown, p) : Bits(0);
  };
  return of(pair.query, at.query) | of(pair.target, at.target);
}

inline Bits mismatching_columns(const StrandPair& pair, Corner at) {
  const auto differ = [&](DoubleStrand::Plane plane) {
    return load_plane(pair.query, plane, at.query) ^ load_plane(pair.target, plane, at.target);
  };
  return (differ(DoubleStrand::low) | differ(DoubleStrand::high)) & ~unknown_columns(pair, at);
}

/// The number of set bits in each lane.
inline Bits bits_in(Bits bits) {
  Bits counts = reinterpret<Bits>(popcount(reinterpret<Shorts>(bits)));
  counts += counts >> 32;
  return (counts + (counts >> 16)) & Bits(0xFFFF);
}

inline Corner along(Corner corner, Position columns) {
  return {corner.query + columns, corner.target + columns};
}

/// How far a diagonal is plainly homologous: its leading blocks of 64 columns, within `room`, that
/// each have few mismatches.
inline Position walk(const StrandPair& pair, Corner from, Position room) {
  const Shorts most_mismatches(aligner_parameters.plain_mismatches);
  const Position whole = room / 64 * 64;
  for (Position done = 0; done < whole; done += vector_columns) {
    pair.target.prefetch(from.target + std::min(done + 2048, whole));
    pair.query.prefetch(from.query + std::min(done + 2048, whole));
    const Bits counts = bits_in(mismatching_columns(pair, along(from, done)));
    const std::uint64_t broken = bits_of(reinterpret<Shorts>(counts) > most_mismatches);
    if (broken != 0) return std::min<Position>(whole, done + 16 * std::countr_zero(broken));
  }
  return whole;
}

/// The number of set bits among the first `size` columns, which bits_at(offset) gives.
template <class BitsAt>
Position count_set(Position size, const BitsAt& bits_at) {
  static constexpr auto masks = tabulate<2 * Bits::size>(
      [](std::size_t lane) { return lane < Bits::size ? ~std::uint64_t{0} : 0; });
  Bits total(0);
  Position done = 0;
  for (; done + vector_columns <= size; done += vector_columns) total += bits_in(bits_at(done));
  const std::uint64_t* whole = &masks[Bits::size - (size - done) / 64];
  const Bits last = Bits::load_unaligned(whole - 1) & Bits(low_bits(size % 64));
  total += bits_in(bits_at(done) & (Bits::load_unaligned(whole) | last));
  const auto lanes = reinterpret<std::array<std::uint64_t, Bits::size>>(total);
  return static_cast<Position>(std::reduce(lanes.begin(), lanes.end()));
}

inline Position known_letters(const DoubleStrand& dna, Interval span) {
  if (!dna.has_unknown()) return span.size();
  return span.size() - count_set(span.size(), [&](Position offset) {
           return load_plane(dna, DoubleStrand::unknown, span.start + offset);
         });
}

inline Columns count_columns(const StrandPair& pair, std::span<const Hit> path, Interval letters) {
  Columns columns;
  const auto add_beside_gap = [&](Corner at) {
    const Letters ours = pair.query.at(at.query);
    const Letters theirs = pair.target.at(at.target);
    columns.beside_gaps += ~(ours.unknown | theirs.unknown) & 1U;
    columns.mismatches_beside_gaps += ours.mismatches(theirs) & 1U;
  };
  auto hit = std::ranges::upper_bound(path.subspan(1), letters.start, {}, &Hit::start) - 1;
  for (; hit != path.end() && hit->start <= letters.end; ++hit) {
    const Interval mine = overlap(letters, {hit->start, hit->end});
    const Corner first{mine.start, hit->target + (mine.start - hit->start)};
    const Position mismatches = count_set(
        mine.size(), [&](Position at) { return mismatching_columns(pair, along(first, at)); });
    columns.mismatches += mismatches;
    columns.matches += mine.size() - mismatches;
    if (pair.query.has_unknown() || pair.target.has_unknown()) {
      columns.matches -= count_set(
          mine.size(), [&](Position at) { return unknown_columns(pair, along(first, at)); });
    }
    if (hit + 1 == path.end()) break;

    const Hit& next = hit[1];
    const Position gaps = columns.query_gaps + columns.target_gaps;
    columns.query_gaps += known_letters(pair.query, overlap(letters, {hit->end, next.start}));
    if (letters.start < hit->end && next.start < letters.end) {
      columns.target_gaps += known_letters(pair.target, {hit->target + hit->size(), next.target});
      if (mine.size() > 1) add_beside_gap(along(first, mine.size() - 1));
      add_beside_gap({next.start, next.target});
    }
    columns.gap_opens += columns.query_gaps + columns.target_gaps > gaps ? 1 : 0;
  }
  return columns;
}

}  // namespace klcf::KLCF_BUILD
