#include "core/exact/index/seed_plans.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <tuple>
#include <utility>

#include "core/exact/search/chance.hpp"
#include "core/exact/search/costs.hpp"

namespace klcf {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// The flank bits whose letters lie `from` to `to` - 1 places after the flank's first.
std::uint16_t flank_mask(std::int64_t from, std::int64_t to) {
  const auto below = [](std::int64_t bit) {
    return (1U << std::clamp<std::int64_t>(bit, 0, flank_size)) - 1;
  };
  return static_cast<std::uint16_t>(below(to) & ~below(from));
}

/// A way to cut a window: `count` pieces of one radius, and a last one with the radius left over.
struct Cut {
  Position window;
  Position count;
  unsigned radius;
  unsigned last_radius;
  Position last_size;

  [[nodiscard]] Interval span(Position i) const {
    const Interval front{0, window - last_size};
    return i < count ? front.part(i, count) : Interval{front.end, window};
  }
};

class Planner {
 public:
  Planner(const WordShape& shape, Position k, std::size_t windows)
      : shape_(shape), k_(k), density_(static_cast<double>(windows) / shape.size) {
    for (Position letters = 0; letters < passes_.size(); ++letters) {
      for (Position budget = 0; budget < passes_.size(); ++budget) {
        passes_[letters][budget] = chance_of_match(letters, budget, shape.flank_agreement);
      }
      entries_[letters] = letters == 0 ? shape.size : entries_[letters - 1] * shape.word_agreement;
    }
  }

  /// Appends the pieces of the cheapest cut, and returns its cost.
  double plan(Position window, std::vector<Piece>& pieces) const {
    Cut best{};
    double least = never;
    for (unsigned radius = 0; radius <= std::min(k_, SeedPlans::max_radius); ++radius) {
      const Position count = k_ / (radius + 1);
      const Position even = window * (k_ % (radius + 1) + 1) / (k_ + 1);
      for (Position last = std::max<Position>(even, 2) - 1; last <= even + 3; ++last) {
        const Cut cut{window, count, radius, k_ % (radius + 1), count == 0 ? window : last};
        if (cut.last_size + count > window) break;
        const double cost = cost_of(cut);
        if (cost < least) std::tie(best, least) = std::pair(cut, cost);
      }
    }
    for (Position i = 0; least < never && i <= best.count; ++i) {
      for (Position shift = 0; shift < shape_.layout.stride; ++shift) {
        pieces.push_back(piece_of(best, i, shift).first);
      }
    }
    return least;
  }

 private:
  [[nodiscard]] double cost_of(const Cut& cut) const {
    const Position step = 1 + cut.count / 8;  // Many pieces are much alike; a sample will do.
    double cost = piece_of(cut, cut.count).second;
    for (Position i = 0; i < cut.count; i += step) {
      cost += std::min(step, cut.count - i) * piece_of(cut, i).second;
    }
    return cost * shape_.layout.stride;
  }

  /// Picks the word's length and the flank test, and returns them with their cost.
  [[nodiscard]] std::pair<Piece, double> piece_of(const Cut& cut, Position i,
                                                  Position shift = 0) const {
    const Interval span = cut.span(i);
    const auto radius = static_cast<std::uint8_t>(i < cut.count ? cut.radius : cut.last_radius);
    const Position longest =
        std::min(span.size() + 1 - std::min(span.size() + 1, shape_.layout.stride), shape_.length);
    std::pair<Piece, double> best{{}, never};
    const auto consider = [&](Position letters, Interval within, Position budget) {
      const std::int64_t word = span.start + shift;
      const std::uint16_t left = flank_mask(within.start - (word - flank_size), flank_size);
      const std::uint16_t right =
          flank_mask(std::int64_t{letters} - shape_.gap, within.end - (word + shape_.gap));
      const auto too_few = static_cast<std::int16_t>(std::popcount(left) + std::popcount(right) -
                                                     static_cast<int>(budget) - 1);
      const Piece piece{
          cut.window, span.start + shift, static_cast<std::uint8_t>(letters), radius, too_few, left,
          right};
      const double cost = cost_of(piece, budget);
      if (cost < best.second) best = {piece, cost};
    };
    // A shorter word has fewer neighbours, in fuller buckets.
    for (Position letters = longest; letters > 0 && letters + radius * 3 >= longest; --letters) {
      consider(letters, span, radius);
      if (k_ < 2 * flank_size) consider(letters, {0, cut.window}, k_);
    }
    return best;
  }

  [[nodiscard]] double cost_of(const Piece& piece, Position budget) const {
    const bool in_cache = shape_.is_cached();
    const double per_lookup = costs::lookup.at(in_cache);
    const double per_lead = costs::lookup_lead.at(in_cache);
    const double per_entry =
        costs::flank_test +
        (piece.left_mask != 0 && piece.right_mask != 0 ? costs::second_flank : 0);
    // Lookups of one word share the reading of its buckets, and sorted words find many in cache.
    const double sharing = 1 + density_ * entries_[piece.letters];
    const double per_bucket =
        (costs::bucket.at(in_cache) + costs::bucket_miss.at(in_cache) / (1 + 30 * density_)) /
        sharing;
    const double per_read = costs::entry_read.at(in_cache) / sharing;

    const auto flanks = std::popcount(piece.left_mask) + std::popcount(piece.right_mask);
    const double others = (1U << shape_.bits) - 1;
    const double odds = (1 - shape_.word_agreement) / shape_.word_agreement;
    double cost = 0;
    double buckets = 1;
    double entries = entries_[piece.letters];
    for (unsigned errors = 0; errors <= piece.radius && errors <= piece.letters; ++errors) {
      cost += (errors == 0 ? per_lookup : per_lookup / 3) + buckets * per_bucket +
              entries * (per_entry + per_read + per_lead * passes_[flanks][budget - errors]);
      const double choices = (piece.letters - errors) / (errors + 1.0);
      buckets *= choices * others;
      entries *= choices * odds;
    }
    return cost;
  }

  using Table = std::array<double, 2 * flank_size + 1>;

  const WordShape& shape_;
  Position k_;
  double density_;                                  // Windows for each entry of the index.
  std::array<Table, 2 * flank_size + 1> passes_{};  // By flank letters, then by budget.
  Table entries_{};                                 // In a bucket, by the word's length.
};

}  // namespace

SeedPlans::SeedPlans(const WordShape& shape, Position k, std::size_t windows)
    : plans_{{.cost = never}}, plan_of_{0} {
  if ((k + std::size_t{1}) * shape.layout.stride > max_pieces) return;
  const Position unique = chance_length(0, shape.word_agreement, shape.size, 0.05);
  const Position cap = (k + 1) * (std::clamp(unique, shape.length, shape.gap + flank_size) +
                                  shape.layout.stride - 1);
  const Planner planner(shape, k, windows);
  // Plans change slowly with long windows, so those share one and lose a little of their length.
  for (Position window = k + 1;; window = std::min(window + 1 + window / 32, cap)) {
    const auto first = static_cast<Position>(pieces_.size());
    const double cost = planner.plan(window, pieces_);
    plan_of_.resize(window, plan_of_.back());
    plan_of_.push_back(static_cast<std::uint16_t>(plans_.size()));
    plans_.push_back({window, {first, static_cast<Position>(pieces_.size())}, cost});
    const auto per_position = [&](const Plan& p) { return p.cost / (window - p.window + 1); };
    plans_.back().shared = std::ranges::min(plans_, {}, per_position).window;
    if (window == cap) break;
  }
}

std::pair<double, Position> SeedPlans::cheapest(Position length, double spacing) const {
  const auto apart = [&](const Plan& p) { return spacing + (length - p.window); };
  const auto option = [&](const Plan& p) {
    return std::pair(p.cost * spacing / apart(p), p.window);
  };
  const Plan& own = plan(length);
  const Plan& shared = plan(own.shared);
  // Short words are sorted, which scatters the leads of a long match. The costs leave that out, so
  // a shorter probe must spare a fair share of the others.
  return apart(shared) > 1.3 * apart(own) ? std::min(option(own), option(shared)) : option(own);
}

LargeVector<Probe> SeedPlans::probes(std::span<const Interval> windows) const {
  constexpr std::size_t ahead = 4;
  LargeVector<Probe> probes(windows.size());
  std::size_t count = 0;
  for (std::size_t i = 0; i < windows.size(); ++i) {
    const Interval window = windows[i];
    if (count > 0 && window.start <= probes[count - 1].span.start) {
      probes[count - 1].before = probes[count - 1].span.start - window.start;
      continue;
    }
    Position length = plan(window.size()).window;
    if (plan(length).shared != length && i + ahead < windows.size()) {
      const double spacing = static_cast<double>(windows[i + ahead].start - window.start) / ahead;
      length = cheapest(window.size(), spacing).second;
    }
    probes[count++] = {{window.end - length, window.end}, window.size() - length};
  }
  probes.resize(count);
  return probes;
}

}  // namespace klcf
