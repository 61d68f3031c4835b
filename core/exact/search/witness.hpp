// Finding where in the target the matches of a finished staircase lie, under the tie rule.
#pragma once

#include <span>
#include <vector>

#include "core/base/sequence/target.hpp"
#include "core/exact/search/staircase.hpp"

namespace klcf {

/// The positions of one step share an edge of their matches: the end for prefixes, the start for
/// suffixes. A shorter match has more places to choose from, so each length needs its own answer.
struct Claim {
  Position edge;  ///< The query letter that all the matches hold: their last, or their first.
  Band lengths;
};

enum class Side : std::uint8_t { prefix, suffix };

/// The claims of the steps' positions whose matches have at least `shortest` letters. The `known`
/// steps have their witnesses already.
std::vector<Claim> claims_of(std::span<const Interval> steps, Side side, Position shortest,
                             std::span<const Interval> known = {});

/// Wants, for each length of each claim, the match that the tie rule puts first.
class WitnessGoal : public Goal {
 public:
  WitnessGoal(const Pair& pair, const Target& target, std::span<const Claim> claims, Side side)
      : pair_(pair), target_(target), claims_(claims), side_(side) {}

  /// To be called before the search. Windows below `rare_from` letters are expected to match in
  /// very many places.
  void start(Position rare_from);

  [[nodiscard]] Keep keep() const override { return Keep::all; }
  [[nodiscard]] Windows windows(Band band) const override;
  void absorb(std::span<Hit> hits) override;

  /// To be called after the search, and before the two below.
  void finish();
  /// By claim, then by length. Each is the witness for its own length and down to the one before.
  [[nodiscard]] std::span<const Hit> witnesses() const { return witnesses_; }
  /// Writes each witness at the query position that it serves.
  void write(std::span<Location> locations) const;

 private:
  [[nodiscard]] Interval span_of(const Claim& claim, Position length) const;
  [[nodiscard]] Position edge_of(const Hit& hit) const;
  [[nodiscard]] Hit measure(const Claim& claim, Position target_edge) const;
  [[nodiscard]] Position scan_in_order(const Claim& claim, Position enough);

  /// Leaves only the hits that are a witness for some length, in the order of witnesses().
  void prune(Hits& hits) const;

  Pair pair_;
  const Target& target_;
  std::span<const Claim> claims_;
  Side side_;
  Windows open_;
  Hits witnesses_;
  std::size_t pruned_size_ = 0;
};

/// Writes the witnesses of the lengths from 1 to k, which fit in the first record long enough.
void write_free_witnesses(const Pair& pair, std::span<const Position> lengths,
                          std::span<Location> locations);

}  // namespace klcf
