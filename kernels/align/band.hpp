// Gapped alignment with affine scores, in a band that follows the best path.
//
// Cell (i, j) has taken i letters of the query and j of the target. Step s computes 32 cells with
// i + j = s, a lane for each, by rising j. Steps go right and down in turn, so a cell's diagonal
// neighbour is the same lane, two steps before.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "core/align/alignment.hpp"
#include "kernels/simd/lanes.hpp"

namespace klcf::KLCF_BUILD {

class GappedBand {
 public:
  GappedBand(const StrandPair& pair, const Scores& scoring, Corner from, Corner limit)
      : pair_(pair),
        scoring_(scoring),
        from_(from),
        query_room_(limit.query - from.query),
        target_room_(limit.target - from.target) {}

  /// Returns true if it stops because homology goes on: the path is plain again, after at least
  /// `least` columns, or the band is full.
  bool run(int least) {
    Front front{filled(never), filled(never), filled(never), filled(never)};
    scores_[0].fill(never);
    scores_[0][width / 2] = 0;
    front.last = load(scores_[0].data());
    firsts_[0] = -width / 2;
    int earlier_gain = 0;
    for (int block = 0, first = firsts_[0]; block < most_blocks; ++block) {
      const int peak = highest(advance(front, block, first));
      const int gain = std::max(peak - best_, 0);
      if (gain > 0) std::tie(best_, best_block_) = std::pair(peak, block);
      const int steps = 2 * rows * (block + 1);
      const int latest = highest(front.last);
      first += rows;
      if (latest < best_ - scoring_.x_drop || (block - best_block_) * rows >= scoring_.patience ||
          first > target_room_ || steps - first - width > query_room_) {
        return false;
      }
      const int plain = 2 * rows * scoring_.match - 2 * (scoring_.match - scoring_.mismatch);
      if (gain + std::exchange(earlier_gain, gain) >= plain && steps >= 2 * least) return true;
      // A lane or so to the side is the noise of unrelated letters.
      if (const int off = lane_of(front.last, latest) - width / 2; std::abs(off) > 2) {
        for (Row* row : {&front.before, &front.last, &front.right_gap, &front.down_gap}) {
          *row = moved(*row, off);
        }
        first += off;
      }
    }
    return true;
  }

  /// Appends the path to the best cell, and returns that cell.
  Corner trace(Path& path) const {
    if (best_ == 0) return from_;
    int step = 2 * rows * best_block_ + 1;
    while (lane_of(load(scores_[step].data()), best_) >= width) ++step;
    int j = first_of(step) + lane_of(load(scores_[step].data()), best_);
    int i = step - j;
    const Corner end = corner(i, j);
    const std::size_t known = path.size();
    for (int score = best_; i > 0 && j > 0;) {
      const Corner last = corner(i, j);
      follow_diagonal(i, j, score);
      if (const Corner at = corner(i, j); at.query < last.query) {
        path.push_back({at.query, last.query, at.target});
      }
      for (int gap = 1; i > 0 && j > 0; ++gap) {
        // Every score has a predecessor in the band. Were it lost, no path is better than a wrong
        // one.
        if (gap > std::max(i, j)) {
          path.resize(known);
          return from_;
        }
        const int before = score - scoring_.gap_open - gap * scoring_.gap_letter;
        const bool in_query = at(i - gap, j) == before;
        if (!in_query && at(i, j - gap) != before) continue;
        (in_query ? i : j) -= gap;
        score = before;
        break;
      }
    }
    std::reverse(path.begin() + known, path.end());
    return end;
  }

 private:
  static constexpr int width = 32;
  static constexpr int rows = 16;  // Of a block, between two moves of the band.
  static constexpr int most_blocks = 64;
  static constexpr std::int16_t never = -20'000;
  static constexpr std::size_t vectors = width / Shorts::size;

  using Row = std::array<Shorts, vectors>;

  /// The best scores of the last two steps, and the last step's that end in each kind of gap.
  struct Front {
    Row before;
    Row last;
    Row right_gap;
    Row down_gap;
  };

  static Row filled(std::int16_t value) {
    return tabulate<vectors>([&](auto) { return Shorts(value); });
  }
  static Row load(const std::int16_t* lanes) {
    return tabulate<vectors>(
        [&](auto v) { return Shorts::load_unaligned(lanes + v * Shorts::size); });
  }
  static void store(const Row& row, std::int16_t* lanes) {
    unroll<vectors>([&](auto v) { row[v].store_unaligned(lanes + v * Shorts::size); });
  }
  /// Lane l gets lane l + off.
  static Row moved(const Row& row, int off) {
    std::array<std::int16_t, 3 * width> lanes;
    lanes.fill(never);
    store(row, &lanes[width]);
    return load(&lanes[width + off]);
  }
  static int highest(const Row& row) {
    Shorts most = row[0];
    unroll<vectors>([&](auto v) { most = max(most, row[v]); });
    return KLCF_BUILD::highest(most);
  }
  /// The first with this score, or one past the band.
  static int lane_of(const Row& row, int score) {
    std::uint64_t equal = 0;
    unroll<vectors>([&](auto v) {
      equal |= bits_of(row[v] == Shorts(static_cast<std::int16_t>(score))) << v * Shorts::size;
    });
    return std::countr_zero(equal);
  }

  template <bool Right>
  [[gnu::always_inline]] static void take_step(Front& front, const Scores& scoring,
                                               std::uint64_t mismatches, std::uint64_t unknown) {
    const auto plus = [](const Row& row, int score) {
      return tabulate<vectors>(
          [&](auto v) { return row[v] + Shorts(static_cast<std::int16_t>(score)); });
    };
    // One kind of gap stays in its lane, and the other comes from a neighbour.
    const auto shifted = [](const Row& row) {
      return tabulate<vectors>([&](auto v) {
        const Shorts none(never);
        if constexpr (Right) {
          return lanes_from<1>(row[v], v + 1 < vectors ? row[(v + 1) % vectors] : none);
        } else {
          return lanes_from<Shorts::size - 1>(v > 0 ? row[(v + vectors - 1) % vectors] : none,
                                              row[v]);
        }
      });
    };
    Row& staying = Right ? front.right_gap : front.down_gap;
    Row& crossing = Right ? front.down_gap : front.right_gap;
    const Row opened = plus(front.last, scoring.gap_open + scoring.gap_letter);
    const Row opened_beside = shifted(opened);
    const Row longer = plus(staying, scoring.gap_letter);
    const Row longer_beside = shifted(plus(crossing, scoring.gap_letter));
    const Row diagonal = std::exchange(front.before, front.last);
    unroll<vectors>([&](auto v) {
      const Shorts known = choose(unknown >> v * Shorts::size, Shorts(0), Shorts(scoring.match));
      const Shorts column = choose(mismatches >> v * Shorts::size, Shorts(scoring.mismatch), known);
      staying[v] = max(opened[v], longer[v]);
      crossing[v] = max(opened_beside[v], longer_beside[v]);
      // The shift of the last step's scores takes longest, so it comes last.
      front.last[v] =
          max(max(max(diagonal[v] + column, staying[v]), longer_beside[v]), opened_beside[v]);
    });
  }

  /// Takes a block's steps, from one whose lane 0 has j = first. Returns each lane's best score.
  Row advance(Front& state, int block, int first) {
    firsts_[block + 1] = first;
    Front front = state;
    const Scores scoring = scoring_;
    // Lanes read the query backwards, which is the complement of its other strand. Bit b is the
    // last letter of row bottom - b, and of column first + 1 + b.
    const int bottom = 2 * rows * block - first + rows;
    Letters query = pair_.query.at(std::int64_t{pair_.query.mirror(from_.query)} - bottom);
    query.planes = {~query.planes.low, ~query.planes.high};
    const Letters target = pair_.target.at(std::int64_t{from_.target} + first);
    // Beyond a limit every column mismatches, so no best cell lies there.
    const std::uint64_t query_wall = low_bits(std::max<std::int64_t>(bottom - query_room_, 0));
    const std::uint64_t target_wall = ~low_bits(target_room_ - first);

    // Entry r is for the step right in row r, and entry rows + r for the step down.
    std::array<std::uint32_t, 2 * rows> mismatches;
    std::array<std::uint32_t, 2 * rows> unknown;
    static constexpr auto ups =
        tabulate<2 * rows>([](std::uint64_t s) { return rows - s % rows - s / rows; });
    static constexpr auto acrosses = tabulate<2 * rows>([](std::uint64_t s) { return s % rows; });
    for (std::size_t s = 0; s < 2 * rows; ++s) {
      const std::uint64_t up = ups[s];
      const std::uint64_t across = acrosses[s];
      const std::uint64_t neither = query.unknown >> up | target.unknown >> across;
      const std::uint64_t differ = (query.planes.low >> up ^ target.planes.low >> across) |
                                   (query.planes.high >> up ^ target.planes.high >> across);
      unknown[s] = static_cast<std::uint32_t>(neither);
      mismatches[s] = static_cast<std::uint32_t>((differ & ~neither) | query_wall >> up |
                                                 target_wall >> across);
    }

    Row peak = filled(never);
    auto* out = &scores_[2 * rows * block + 1];
    const auto step = [&](auto right, std::size_t s) {
      take_step<right>(front, scoring, mismatches[s], unknown[s]);
      store(front.last, (out++)->data());
      unroll<vectors>([&](auto v) { peak[v] = max(peak[v], front.last[v]); });
    };
    for (std::size_t row = 0; row < rows; ++row) {
      step(std::true_type(), row);
      step(std::false_type(), rows + row);
    }
    state = front;
    return peak;
  }

  /// The j of a step's lane 0.
  [[nodiscard]] int first_of(int step) const {
    const int later = step + 2 * rows - 1;
    return step == 0 ? firsts_[0] : firsts_[later / (2 * rows)] + later % (2 * rows) / 2 + 1;
  }
  [[nodiscard]] int at(int i, int j) const {
    if (i < 0 || j < 0) return never;
    const auto lane = static_cast<unsigned>(j - first_of(i + j));
    return lane < width ? scores_[i + j][lane] : never;
  }
  [[nodiscard]] Corner corner(int i, int j) const { return {from_.query + i, from_.target + j}; }

  /// Goes back for as long as the cell's score comes from its diagonal, in ever shorter strides.
  void follow_diagonal(int& i, int& j, int& score) const {
    for (int stride = 32; stride > 0;) {
      const Letters ours = pair_.query.at(std::int64_t{from_.query} + i - stride);
      const Letters theirs = pair_.target.at(std::int64_t{from_.target} + j - stride);
      const std::uint64_t known = ~(ours.unknown | theirs.unknown) & low_bits(stride);
      const int before =
          score - std::popcount(known) * scoring_.match -
          std::popcount(ours.mismatches(theirs) & known) * (scoring_.mismatch - scoring_.match);
      const int taken = at(i - stride, j - stride) == before ? stride : 0;
      i -= taken;
      j -= taken;
      score = taken > 0 ? before : score;
      stride /= taken == 32 ? 1 : 2;
    }
  }

  const StrandPair& pair_;
  const Scores scoring_;
  Corner from_;
  std::int64_t query_room_;
  std::int64_t target_room_;
  int best_ = 0;
  int best_block_ = 0;
  std::array<int, most_blocks + 1> firsts_;  // Of step 0, and then as each block began.
  alignas(64) std::array<std::array<std::int16_t, width>, 2 * rows * most_blocks + 1> scores_;
};

}  // namespace klcf::KLCF_BUILD
