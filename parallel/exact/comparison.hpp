#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/dist/kinship.hpp"
#include "core/exact/search/samples.hpp"
#include "core/exact/search/statistics.hpp"
#include "core/exact/search/witness.hpp"
#include "parallel/base/call.hpp"
#include "parallel/exact/one_pass.hpp"
#include "parallel/exact/parts.hpp"
#include "parallel/exact/prover.hpp"

namespace klcf {

/// A query, with the bound that no match of it can pass.
struct PreparedQuery {
  PreparedQuery(const Text& letters, std::size_t k)
      : text(letters),
        ceiling(ceiling_of(letters, static_cast<Position>(std::min(k, max_genome_size)))) {}

  const Text& text;
  Staircase ceiling;
};

/// What narrows a search before it starts.
struct Prior {
  std::span<const Interval> steps{};  ///< Matches in other targets, which need only be beaten.
  std::span<const Interval> open{};   ///< If there are any, only these runs of starts matter.
  Position enough = max_genome_size;  ///< A match of this length settles its start.
};

/// One query against one target. The query is cut into chunks, which are separate problems. The
/// parts of a chunk share each round's lookups, and a round is cut into tiles. Chunks and parts
/// follow the sizes of the input and of the cache, so more threads make no more work.
class Comparison {
 public:
  /// A chunk's working memory is about this much for each of its positions.
  static constexpr std::size_t bytes_per_position = 72;
  static constexpr std::size_t smallest_chunk = 1 << 16;
  /// A query that inherits is searched as one part.
  static constexpr std::size_t largest_heir = 1 << 18;

  /// What a comparison may use.
  struct Means {
    unsigned threads;  ///< That this pair should keep busy by itself.
    std::size_t room;  ///< The most query positions under way at once.
  };

  /// A chunk reads much of the word index in each round, so it should be about as large as the
  /// target, or larger while that is cheap.
  static std::size_t useful_chunk(std::size_t target_size);

  Comparison(const PreparedQuery& query, const PreparedTarget& target, Call& call, Means means)
      : query_(query), target_(target), call_(call), means_(means) {}

  [[nodiscard]] Pair pair() const { return target_.pair_with(query_.text); }

  [[nodiscard]] const Target& target() const { return target_.target(); }

  /// Exact for the matches of at least `shortest` letters. It may hold some shorter ones, and holds
  /// those `known` ones that it does not beat.
  [[nodiscard]] Staircase staircase(std::size_t shortest, const Meter& meter,
                                    std::span<const Interval> known = {}) const;

  /// The same for all lengths, where most are known.
  [[nodiscard]] Staircase staircase(Inheritance known, const Meter& meter) const;

  /// The same for some starts, shown to `use` a part at a time, perhaps at once.
  void for_each_part(Interval starts, std::size_t shortest, const Meter& meter,
                     const std::function<void(Interval, Staircase&)>& use,
                     const Prior& prior = {}) const;

  /// A pass for this pair, if it is expected to beat rounds of windows.
  [[nodiscard]] std::optional<PassPlan> pass_plan(Ways ways, std::size_t shortest = 0) const;
  /// Null if it gave up.
  [[nodiscard]] std::unique_ptr<Pass> pass(const PassPlan& plan, Ways ways,
                                           const Meter& meter) const;
  /// Makes the query's maxima from a pass exact, by rounds of the few windows that it left open.
  LengthTotals finish(Maxima& maxima, Position pass_length, const Meter& meter,
                      std::size_t shortest = 0) const;

  /// ms at some increasing positions.
  [[nodiscard]] std::vector<Position> lengths_at(std::span<const Position> samples,
                                                 const Meter& meter) const;

  /// The best match of more than k letters, less its mismatch count; or no match. It gives up at
  /// once unless anchors find `hoped` letters.
  [[nodiscard]] std::optional<Match> longest(bool swapped, Position hoped,
                                             const Meter& meter) const;

  /// Settles the claims in batches, and shows each finished batch to `use`, perhaps at once.
  void witness(std::span<const Claim> claims, Side side, const Meter& meter,
               const std::function<void(const WitnessGoal&)>& use) const;

 private:
  [[nodiscard]] std::vector<Position> pilot(std::span<const Position> samples,
                                            const Meter& meter) const;
  /// Raises `ends` to e[j] for the samples whose ms is among the `lengths`.
  void find_ends(std::span<const Position> samples, Band lengths, std::span<Position> ends,
                 const Meter& meter) const;
  /// Does the work of for_each_part() by a pass, if that is the better way.
  [[nodiscard]] bool try_pass(std::size_t shortest, double open_share, const Meter& meter,
                              const std::function<void(Interval, Staircase&)>& use) const;
  /// Calls work(parts) with goals for some of the samples, and raises their `ends`.
  void search_samples(std::span<const Position> samples, std::span<Position> ends,
                      const std::function<void(Parts<SampleGoal>&)>& work) const;
  /// Cuts positions, samples or claims into chunks, and runs as many at once as there is room for.
  void for_each_chunk(Interval items, const Meter& meter,
                      const std::function<void(Interval, const Meter&)>& work) const;
  /// Between close relatives a walk goes far beyond its region, so there are no more than it takes.
  void seed(const Prover& prover, SplitGoal& goal, Interval starts, Position shortest) const;
  [[nodiscard]] Ladder ladder_for(const Strategy& strategy, SplitGoal& goal, Band lengths,
                                  std::span<const Position> pilot = {}) const;
  [[nodiscard]] std::optional<Band> lengths_from(std::size_t shortest) const;

  const PreparedQuery& query_;
  const PreparedTarget& target_;
  Call& call_;
  Means means_;
};

}  // namespace klcf
