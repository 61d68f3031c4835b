#pragma once

#include "klcf/places.hpp"
#include "parallel/base/call.hpp"

namespace klcf {

struct StretchSearch {
  const Genome& query;
  const Genome& target;
  std::size_t length;
  bool is_self = false;
  std::size_t capacity = 1 << 21;              ///< The most rows to hold.
  std::size_t most_letters = max_genome_size;  ///< Of the target's strands, to search together.
};

void find_stretches(const StretchSearch& search, const Options& options, const MatchSink& sink,
                    Call& call);

}  // namespace klcf
