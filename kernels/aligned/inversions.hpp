// An extension runs through a short inversion, and leaves a patch of mismatches and gaps. This
// finds such patches, and tries each on the other strand.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "kernels/aligned/walk.hpp"

namespace klcf::KLCF_BUILD {

class InversionFinder {
 public:
  explicit InversionFinder(const StrandPair& pair) : pair_(pair) {}

  std::vector<Inversion> run(std::span<const Hit> path) && {
    first_ = path.front().start;
    for (std::size_t h = 0; h < path.size(); ++h) {
      const Hit& hit = path[h];
      if (h > 0) {
        const Corner from{path[h - 1].end, path[h - 1].target_end()};
        add(from, {hit.start, hit.target}, hit.start - from.query + hit.target - from.target);
      }
      read(hit, h + 1 < path.size());
    }
    if (to_.query + flank <= path.back().end) close();
    return std::move(found_);
  }

 private:
  static constexpr Position flank = aligner_parameters.patch_flank;

  /// Adds the mismatches near a gap or near a dense spot. The others are in no patch that counts.
  void read(const Hit& hit, bool has_gap_after) {
    constexpr Position lead_in = 32;
    const Corner origin{hit.start, hit.target};
    for (Position done = 0; done < hit.size(); done += 64) {
      if (differences_ == 0 || to_.query + flank <= hit.start + done) {
        const Position next = next_dense(origin, done, hit.size());
        if (next == hit.size() && !has_gap_after) return;
        done = std::max(done + lead_in, next) - lead_in;
      }
      const Corner at = along(origin, done);
      const std::uint64_t wrong = pair_.query.at(at.query).mismatches(pair_.target.at(at.target));
      for_each_bit(wrong & low_bits(hit.size() - done),
                   [&](Position bit) { add(along(at, bit), along(at, bit + 1), 1); });
    }
  }

  /// The first 16 columns with four mismatches, or the end.
  [[nodiscard]] Position next_dense(Corner origin, Position done, Position size) const {
    for (; done < size; done += vector_columns) {
      const auto wrong = reinterpret<Shorts>(mismatching_columns(pair_, along(origin, done)));
      const std::uint64_t dense = bits_of(popcount(wrong) > Shorts(3));
      if (dense != 0) return std::min<Position>(size, done + 16 * std::countr_zero(dense));
    }
    return size;
  }

  void add(Corner from, Corner to, Position differences) {
    if (to_.query + flank <= from.query) close();
    if (differences_ == 0) from_ = from;
    to_ = to;
    differences_ += differences;
  }

  void close() {
    const Position ours = to_.query - from_.query;
    const Position theirs = to_.target - from_.target;
    const auto [shorter, longer] = std::minmax(ours, theirs);
    if (4 * std::exchange(differences_, 0) < longer || from_.query < first_ + flank ||
        shorter < aligner_parameters.shortest_inversion || longer > shorter + flank ||
        longer > aligner_parameters.longest_inversion) {
      return;
    }
    // A chance match or a true substitution beside the inversion moves the patch's middle a little.
    const Interval other = pair_.target.mirror({from_.target, to_.target});
    for (int shift = -static_cast<int>(flank); shift <= static_cast<int>(flank); ++shift) {
      const Position skipped = std::max(-shift, 0);
      const Position there = other.start + std::max(shift, 0);
      if (skipped >= ours || there >= other.end) continue;
      const Position start = from_.query + skipped;
      const Position size = std::min(ours - skipped, other.end - there);
      const std::uint64_t wrong = pair_.query.at(start).mismatches(pair_.target.at(there));
      if (3 * std::popcount(wrong & low_bits(size)) > static_cast<int>(std::min(size, 64U))) {
        continue;
      }
      const auto [score, hit] = best_part({start, start + size, there});
      if (hit.size() >= aligner_parameters.shortest_inversion &&
          score >= static_cast<int>(std::max(longer, 2 * aligner_parameters.shortest_inversion))) {
        return found_.push_back({{from_.query, to_.query}, hit});
      }
    }
  }

  /// The part of a hit with the best score, and that score.
  [[nodiscard]] std::pair<int, Hit> best_part(const Hit& hit) const {
    std::pair<int, Hit> best{0, {hit.start, hit.start, hit.target}};
    int score = 0;
    for (Position i = 0, first = 0; i < hit.size(); ++i) {
      const Letters ours = pair_.query.at(hit.start + i);
      const Letters theirs = pair_.target.at(hit.target + i);
      if (((ours.unknown | theirs.unknown) & 1U) != 0) continue;
      if (score <= 0) std::tie(score, first) = std::pair(0, i);
      score += (ours.mismatches(theirs) & 1U) != 0 ? aligner_parameters.anib.mismatch
                                                   : aligner_parameters.anib.match;
      if (score > best.first) {
        best = {score, {hit.start + first, hit.start + i + 1, hit.target + first}};
      }
    }
    return best;
  }

  const StrandPair& pair_;
  Position first_ = 0;  // The path's first query letter.
  Corner from_{};       // The patch under way.
  Corner to_{};
  Position differences_ = 0;
  std::vector<Inversion> found_;
};

inline std::vector<Inversion> find_inversions(const StrandPair& pair, std::span<const Hit> path) {
  return InversionFinder(pair).run(path);
}

}  // namespace klcf::KLCF_BUILD
