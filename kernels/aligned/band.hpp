// Gapped alignment with affine scores, in a band that follows the best path.
//
// Cell (i, j) has taken i letters of the query and j of the target. Step s computes 32 cells with
// i + j = s, a lane for each, by rising j. Steps go right and down in turn, so a cell's diagonal
// neighbour is the same lane, two steps before.
//
// A lane holds its cell's score less s times that of a gap's letter. A gap then grows at no cost,
// which spares each step two additions.
//
// A gap opens only after a column. Two gaps side by side never beat mismatches and one gap, and
// without them a step need not wait for the best scores of the step before.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "core/aligned/align/alignment.hpp"
#include "kernels/base/lanes.hpp"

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
    static constexpr auto origin =
        tabulate<width>([](auto lane) { return lane == width / 2 ? std::int16_t{0} : never; });
    scores_[0] = origin;
    Front front{filled(never), load(origin.data()), load(origin.data()), filled(never),
                filled(never)};
    firsts_[0] = -width / 2;
    const auto patient_blocks = static_cast<int>(divide_up(scoring_.patience, rows));
    int earlier_gain = 0;
    bool has_looked = false;  // Ahead, since the best score.
    for (int block = 0, first = firsts_[0]; block < most_blocks; ++block) {
      const int steps = 2 * rows * (block + 1);
      const int peak = advance(front, block, first) + offset_at(steps);
      const int gain = std::max(peak - best_, 0);
      if (gain > 0) std::tie(best_, best_block_, has_looked) = std::tuple(peak, block, false);
      const int top = highest(front.last);
      const int latest = top + offset_at(steps);
      first += rows;
      // The most columns that any cell of the band has left.
      const auto left = static_cast<int>(std::min<std::int64_t>(
          {(patient_blocks - (block - best_block_)) * rows, target_room_ - first + 1,
           query_room_ - (steps - first - width)}));
      if (latest < best_ - scoring_.x_drop || left <= 0 ||
          std::max(latest, highest(front.before) + offset_at(steps - 1)) + left * scoring_.match <=
              best_) {
        return false;
      }
      const int plain = 2 * rows * scoring_.match - aligner_parameters.settled_mismatches *
                                                        (scoring_.match - scoring_.mismatch);
      if (gain + std::exchange(earlier_gain, gain) >= plain && steps >= 2 * least) return true;
      const int lane = lane_of(front.last, top);
      if (latest < best_ - aligner_parameters.resume_columns * scoring_.match &&
          !std::exchange(has_looked, true) &&
          !may_resume(corner(steps - first - lane, first + lane), left)) {
        return false;
      }
      // A lane or so to the side is the noise of unrelated letters.
      if (const int off = lane - width / 2; std::abs(off) > 2) {
        for (Row* row :
             {&front.before, &front.last, &front.column, &front.right_gap, &front.down_gap}) {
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
    const auto best_lane = [&] {
      return lane_of(load(scores_[step].data()), best_ - offset_at(step));
    };
    while (best_lane() >= width) ++step;
    int j = first_of(step) + best_lane();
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
        // At the band's edge, a cell may score more by a gap than by the column that led here.
        const bool in_query = at(i - gap, j) >= before;
        if (!in_query && at(i, j - gap) < before) continue;
        (in_query ? i : j) -= gap;
        score = at(i, j);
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

  using Row = std::array<RawShorts, vectors>;

  /// The best scores of the last two steps, and the last step's that end in a column and in each
  /// kind of gap.
  struct Front {
    Row before;
    Row last;
    Row column;
    Row right_gap;
    Row down_gap;
  };

  static RawShorts all(int value) { return RawShorts{} + static_cast<std::int16_t>(value); }
  static RawShorts higher(RawShorts a, RawShorts b) { return a > b ? a : b; }
  static Row filled(int value) {
    return tabulate<vectors>([&](auto) { return all(value); });
  }
  static Row load(const std::int16_t* lanes) {
    return tabulate<vectors>(
        [&](auto v) { return reinterpret<RawShorts>(load_bits(lanes + v * Shorts::size)); });
  }
  static void store(const Row& row, std::int16_t* lanes) {
    unroll<vectors>([&](auto v) { std::memcpy(lanes + v * Shorts::size, &row[v], sizeof row[v]); });
  }
  /// Lane l gets lane l + off.
  static Row moved(const Row& row, int off) {
    std::array<std::int16_t, 3 * width> lanes;
    lanes.fill(never);
    store(row, &lanes[width]);
    return load(&lanes[width + off]);
  }
  static RawShorts folded(const Row& row) {
    RawShorts most = row[0];
    unroll<vectors>([&](auto v) { most = higher(most, row[v]); });
    return most;
  }
  static int highest(const Row& row) {
    return KLCF_BUILD::highest(reinterpret<Shorts>(folded(row)));
  }
  /// The first with this score, or one past the band.
  static int lane_of(const Row& row, int score) {
    std::uint64_t equal = 0;
    unroll<vectors>([&](auto v) {
      equal |= bits_of(reinterpret<Shorts>(row[v]) == Shorts(static_cast<std::int16_t>(score)))
               << v * Shorts::size;
    });
    return std::countr_zero(equal);
  }

  /// A block's letters of one genome, a lane for each.
  struct Spelt {
    /// The letters from a wall on get `wall_code`, which is no base.
    Spelt(Planes letters, std::uint64_t wall, std::int16_t wall_code) {
      for (std::size_t l = 0; l < width + rows; l += Shorts::size) {
        const Shorts base = choose(letters.low >> l, Shorts(1), Shorts(0)) |
                            choose(letters.high >> l, Shorts(2), Shorts(0));
        choose(wall >> l, Shorts(wall_code), base).store_unaligned(&codes[l]);
      }
    }

    std::array<std::int16_t, 2 * width> codes;
  };

  /// Of a row's lanes and `never` beyond them, those one to the right or to the left.
  template <bool Right>
  [[gnu::always_inline]] static Row neighbours(const Row& row) {
    const auto part = [&](std::size_t v) {
      return v < vectors ? reinterpret<Shorts>(row[v]) : Shorts(never);
    };
    return tabulate<vectors>([&](std::size_t v) {
      return reinterpret<RawShorts>(Right ? lanes_from<1>(part(v), part(v + 1))
                                          : lanes_from<Shorts::size - 1>(part(v - 1), part(v)));
    });
  }

  template <bool Right>
  [[gnu::always_inline]] static void take_step(Front& front, RawShorts gap_open,
                                               const Row& columns) {
    // One kind of gap stays in its lane, and the other comes from a neighbour.
    Row& staying = Right ? front.right_gap : front.down_gap;
    Row& crossing = Right ? front.down_gap : front.right_gap;
    unroll<vectors>([&](auto v) {
      const RawShorts opened = front.column[v] + gap_open;
      staying[v] = higher(opened, staying[v]);
      crossing[v] = higher(opened, crossing[v]);
    });
    crossing = neighbours<Right>(crossing);
    unroll<vectors>([&](auto v) {
      front.column[v] = std::exchange(front.before[v], front.last[v]) + columns[v];
      // The shift takes longest, so it comes last.
      front.last[v] = higher(higher(front.column[v], staying[v]), crossing[v]);
    });
  }

  /// Takes a block's steps, from one whose lane 0 has j = first. Returns the best score, as
  /// the last step would hold it.
  int advance(Front& front, int block, int first) {
    firsts_[block + 1] = first;
    // Lanes read the query backwards, which is the complement of its other strand. Bit b is the
    // last letter of row bottom - b, and of column first + 1 + b.
    const int bottom = 2 * rows * block - first + rows;
    const Letters query = pair_.query.before(std::int64_t{from_.query} + bottom);
    const Letters target = pair_.target.at(std::int64_t{from_.target} + first);
    // Beyond a limit every column mismatches, so no best cell lies there.
    const std::uint64_t query_wall = low_bits(std::max<std::int64_t>(bottom - query_room_, 0));
    const std::uint64_t target_wall = ~low_bits(std::max<std::int64_t>(target_room_ - first, 0));
    const Spelt ours({~query.planes.low, ~query.planes.high}, query_wall, 4);
    const Spelt theirs(target.planes, target_wall, 5);

    const auto column = [&](int score) { return all(score - offset_at(2)); };
    const auto by_letters = [&, match = column(scoring_.match),
                             mismatch = column(scoring_.mismatch)](std::size_t up,
                                                                   std::size_t across) {
      const Row a = load(&ours.codes[up]);
      const Row b = load(&theirs.codes[across]);
      return tabulate<vectors>(
          [&](auto v) { return mismatch + ((a[v] == b[v]) & (match - mismatch)); });
    };
    if ((query.unknown | target.unknown) == 0) return take_steps(front, block, by_letters);
    return take_steps(
        front, block,
        [&, neither = reinterpret<Shorts>(column(0))](std::size_t up, std::size_t across) {
          const std::uint64_t unknown = (query.unknown >> up | target.unknown >> across) &
                                        ~(query_wall >> up | target_wall >> across);
          const Row known = by_letters(up, across);
          return tabulate<vectors>([&](auto v) {
            return reinterpret<RawShorts>(
                choose(unknown >> v * Shorts::size, neither, reinterpret<Shorts>(known[v])));
          });
        });
  }

  /// columns(up, across) gives the scores of the letters from those two places of the block.
  template <class ColumnScores>
  [[gnu::flatten]] int take_steps(Front& state, int block, ColumnScores columns) {
    Front front = state;
    const RawShorts gap_open = all(scoring_.gap_open);
    const RawShorts one_step = all(offset_at(1));
    RawShorts peak = all(never);
    auto* out = &scores_[2 * rows * block + 1];
    const auto step = [&](auto right, const Row& column_scores) {
      take_step<right>(front, gap_open, column_scores);
      store(front.last, (out++)->data());
      peak = higher(peak - one_step, folded(front.last));
    };
    for (std::size_t row = 0; row < rows; ++row) {
      step(std::true_type(), columns(rows - row, row));
      step(std::false_type(), columns(rows - row - 1, row));
    }
    state = front;
    return KLCF_BUILD::highest(reinterpret<Shorts>(peak));
  }

  /// Whether some diagonal near a cell has a window ahead that could raise the score again. Where
  /// homology has ended, this look costs a tenth of what the band would take to find that out.
  [[nodiscard]] bool may_resume(Corner from, int columns) const {
    constexpr int window = aligner_parameters.resume_columns;
    const int most = window * scoring_.match / (scoring_.match - scoring_.mismatch) +
                     aligner_parameters.resume_slack;
    for (int done = 0; done < columns; done += window) {
      const Letters ours = pair_.query.at(std::int64_t{from.query} + done);
      const Letters theirs = pair_.target.at(std::int64_t{from.target} + done);
      for (unsigned gap = 0; gap <= 64 - window; ++gap) {
        for (const std::uint64_t wrong :
             {(ours >> gap).mismatches(theirs), ours.mismatches(theirs >> gap)}) {
          if (std::popcount(wrong & low_bits(window)) <= most) return true;
        }
      }
    }
    return false;
  }

  /// What a step's lanes lack of their scores.
  [[nodiscard]] int offset_at(int step) const { return step * scoring_.gap_letter; }
  /// The j of a step's lane 0.
  [[nodiscard]] int first_of(int step) const {
    const int later = step + 2 * rows - 1;
    return step == 0 ? firsts_[0] : firsts_[later / (2 * rows)] + later % (2 * rows) / 2 + 1;
  }
  [[nodiscard]] int at(int i, int j) const {
    if (i < 0 || j < 0) return never;
    const auto lane = static_cast<unsigned>(j - first_of(i + j));
    return lane < width ? scores_[i + j][lane] + offset_at(i + j) : never;
  }
  [[nodiscard]] Corner corner(int i, int j) const { return {from_.query + i, from_.target + j}; }

  /// Goes back for as long as the cell's score comes from its diagonal, in ever shorter strides.
  void follow_diagonal(int& i, int& j, int& score) const {
    constexpr int longest = 32;
    for (bool goes_on = true; goes_on;) {
      const Letters ours = pair_.query.at(std::int64_t{from_.query} + i - longest);
      const Letters theirs = pair_.target.at(std::int64_t{from_.target} + j - longest);
      // The last column is the top bit.
      std::uint64_t known = ~(ours.unknown | theirs.unknown) << longest;
      std::uint64_t wrong = ours.mismatches(theirs) << longest;
      const auto stride_back = [&](int stride) {
        const int before =
            score - std::popcount(known >> (64 - stride)) * scoring_.match -
            std::popcount(wrong >> (64 - stride)) * (scoring_.mismatch - scoring_.match);
        const int fits = at(i - stride, j - stride) == before ? -1 : 0;
        i -= stride & fits;
        j -= stride & fits;
        known <<= stride & fits;
        wrong <<= stride & fits;
        score += (before - score) & fits;
        return fits != 0;
      };
      goes_on = stride_back(longest);
      if (!goes_on) unroll<5>([&](auto halved) { stride_back(longest / 2 >> halved); });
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
