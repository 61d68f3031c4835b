#pragma once

#include <span>
#include <vector>

#include "core/exact/index/seed_plans.hpp"
#include "core/exact/index/two_bit_text.hpp"
#include "core/exact/index/word_index.hpp"
#include "core/exact/search/goal.hpp"

namespace klcf {

/// A piece of a plan, at a place in the query.
struct Lookup {
  static constexpr Position max_before = (1U << 12) - 1;

  Position place;  ///< Of the word, in Lookups::letters.
  Word word;
  std::uint32_t piece : 20;  ///< An index into SeedPlans::pieces().
  Position before : 12;      ///< As in Probe, or less.
};

/// The lookups of one round. Those that read many entries of a large index are sorted by word, so
/// that equal words share one reading and similar words find it in cache. The rest come first, in
/// the query's order.
///
/// Many lookups are sorted in two steps, neither of which writes to more places than the cache
/// holds: here into groups by their first letters, and then each group by the tile that gets it.
class Lookups {
 public:
  /// The probes come in parts, which threads can share. Each must have a plan.
  Lookups(const Text& query, std::span<const LargeVector<Probe>> parts, const SeedPlans& plans,
          const WordShape& shape, const ForEach& for_each);

  /// The query around the probes.
  [[nodiscard]] const TwoBitText& letters() const { return letters_; }
  [[nodiscard]] std::size_t size() const { return grouped_.size(); }

  /// One of `count` nearly equal shares, which may be none. It may lie in the buffer.
  [[nodiscard]] std::span<const Lookup> tile(std::size_t index, std::size_t count,
                                             LargeVector<Lookup>& buffer) const;

 private:
  /// How the words of one length and radius are sorted.
  struct Order {
    Position first_group;  // 0 is the group that stays as it comes.
    std::uint8_t dropped_bits;
    std::uint8_t later_bits;  // Those just above the dropped ones are left to the second step.

    [[nodiscard]] Position group_of(Word word) const {
      return first_group + (word >> (dropped_bits + later_bits));
    }
  };

  /// `uses` counts the probes of each plan.
  void choose_orders(const SeedPlans& plans, std::span<const std::size_t> uses,
                     const WordShape& shape);

  TwoBitText letters_;
  bool in_two_steps_ = false;
  std::vector<Order> orders_;              // By piece. Empty if the lookups are too few to sort.
  std::vector<std::size_t> group_starts_;  // With the end of the last.
  LargeVector<Lookup> grouped_;
};

/// A long window is proved by its last letters. Where those are a repeat that fills its bucket,
/// this cuts the window back to letters that are rarer. Any part of a window serves as well.
void avoid_repeats(Windows& windows, const Text& query, const WordIndex& index,
                   Position probe_length);

}  // namespace klcf
