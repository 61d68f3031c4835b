#pragma once

#include <span>

#include "klcf/klcf.hpp"
#include "tests/support/reference.hpp"

namespace klcf::test {

/// Every engine that can do ms, on every instruction set that it uses, with one thread.
std::vector<Options> every_engine();
/// Without those of the paper, which take a step for every cell.
std::vector<Options> vector_engines();

Options options_for(const Problem& problem, Options how = {});

/// Runs lcf and ms in each of the ways, and describes the first result that is not the
/// reference's. Returns an empty string if all agree.
std::string disagreement(const Problem& problem, std::span<const Options> ways,
                         const StatisticsOptions& wanted = {.witness = true});

/// The same for a problem too large for the reference, which then checks only some positions. The
/// ways must agree with each other everywhere.
std::string spot_disagreement(const Problem& problem, std::span<const Options> ways,
                              std::size_t spots,
                              const StatisticsOptions& wanted = {.witness = true});

/// Every form of the statistics, in turn.
inline StatisticsOptions varied(std::uint64_t seed) {
  return {.suffix = seed % 2 == 1,
          .witness = seed % 5 != 0,
          .min_length = seed % 3 == 0 ? seed % 50 : 0};
}

}  // namespace klcf::test
