#pragma once

#include <array>
#include <span>
#include <vector>

#include "parallel/exact/cost_model.hpp"

namespace klcf {

/// The chance that a letter of the query equals one of the target, and how it varies by the letter.
struct Agreement {
  /// From the two compositions.
  Agreement(const Histogram& query, const Histogram& target);

  /// The share of positions that have no match of length - 1 letters. A round of `length` leaves
  /// those open.
  [[nodiscard]] double open_share(Position length, Position k, double target_size) const;

  double mean;
  double variance;
};

/// The cheapest rounds for positions that only chance matches, and that lie far apart: those that a
/// pass leaves, or samples. A lower rung settles more of them at once, but has more leads, and
/// dearer lookups and seeds.
class RungPlanner {
 public:
  /// Those that need an answer, before any round or pass.
  struct Positions {
    double count;
    double spacing = 1;
    std::span<const Position> pilot{};  ///< ms at a few of them, if that is known.
  };

  /// Against a target that is `scale` times the size of this one.
  RungPlanner(const PreparedTarget& target, Agreement agreement, Positions positions,
              double scale = 1);

  /// Of the positions that a round of this length leaves.
  [[nodiscard]] double cost_below(Position length) const;
  [[nodiscard]] std::vector<Position> rungs_below(Position length) const;
  /// Of all positions.
  [[nodiscard]] double cost() const { return cost_below(all_open()); }
  [[nodiscard]] std::vector<Position> rungs() const { return rungs_below(all_open()); }

 private:
  struct Step {
    double cost = 0;    // From here down.
    Position next = 0;  // Or 0 at the foot.
  };
  /// The steps from each length, without the word index and with it.
  using Table = std::array<std::vector<Step>, 2>;

  [[nodiscard]] Position all_open() const {
    return lowest_ + static_cast<Position>(steps_[0].size()) - 1;
  }
  [[nodiscard]] std::size_t row_of(Position length) const {
    return std::clamp(length, lowest_, all_open()) - lowest_;
  }
  [[nodiscard]] bool wants_index(Position length) const;

  Position lowest_;
  double index_cost_;
  Table steps_;
};

}  // namespace klcf
