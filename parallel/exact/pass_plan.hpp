// Whether a pair gets one pass or rounds of windows, and the pass's filter and window length.
#pragma once

#include <optional>

#include "core/exact/pass/seed_family.hpp"
#include "parallel/base/decisions.hpp"
#include "parallel/exact/prepared_target.hpp"

namespace klcf {

/// Whose statistics a pass gives.
enum class Ways : std::uint8_t { query_only, both };

struct PassPlan {
  Position length;                     ///< Of the window.
  const SeedFamily* family = nullptr;  ///< For the join; null for the sweep.
  Position prefix_letters = 0;         ///< Of a JoinTile.
  double leads = 0;                    ///< That chance is expected to give.
  Decisions::Choice choice{};          ///< Its cost includes the windows that the pass leaves.
  std::size_t bytes = 0;               ///< Of working memory, beside the target's structures.
  double rounds_cost = 0;  ///< The part of the cost that is for the windows that it leaves.

  [[nodiscard]] Engine engine() const { return family == nullptr ? Engine::sweep : Engine::join; }
};

/// What a pass may use.
struct PassMeans {
  unsigned threads;
  std::size_t bytes;
  ForEach for_each = in_order;
};

/// Whether the sizes alone leave a pass a chance, with this engine asked for.
bool may_pass(Position query_size, Position target_size, std::size_t k, Engine asked);

/// The cheapest pass for the matches of `shortest` letters or more, unless rounds are expected to
/// be cheaper still.
std::optional<PassPlan> plan_pass(const Text& query, const PreparedTarget& target, Ways ways,
                                  std::size_t shortest, const PassMeans& means);

}  // namespace klcf
