#pragma once

#include <span>

#include "core/index/seed_plans.hpp"
#include "core/index/word_index.hpp"
#include "core/search/goal.hpp"

namespace klcf {

/// A piece of a plan, at a place in the query. It carries its letters, since a visit to the query
/// in the order of the words would miss the cache every time.
struct Lookup {
  Position position;    ///< Of the word.
  std::uint32_t piece;  ///< An index into SeedPlans::pieces().
  Word word;
  Flank left;
  Flank right;
};

/// A long window is proved by its last letters. Where those are a repeat that fills its bucket,
/// this cuts the window back to letters that are rarer. Any part of a window serves as well.
void avoid_repeats(Windows& windows, const Text& query, const WordIndex& index,
                   Position probe_length);

/// The lookups for some probes, each of which must have a plan. Those that read many entries of a
/// large index are sorted by word, so that equal words share one reading and similar words find it
/// in cache. The rest keep the query's order.
LargeVector<Lookup> lookups_for(const Text& query, std::span<const Interval> probes,
                                const SeedPlans& plans, const WordShape& shape);

}  // namespace klcf
