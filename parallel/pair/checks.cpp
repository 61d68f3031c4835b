#include "parallel/pair/checks.hpp"

#include <tuple>

#include <fmt/format.h>

#include "core/io/option_names.hpp"
#include "kernels/kernels.hpp"
#include "klcf/error.hpp"

namespace klcf {

void check_engine(const Options& options, bool longest_only) {
  std::ignore = kernels_for(options.isa);
  if (options.engine == Engine::suffix_tree && (!longest_only || options.mismatches != 1)) {
    throw UsageError("--engine suffix-tree solves only lcf with -k 1; pass --engine auto");
  }
}

void check_distance_options(const Options& options, const DistanceOptions& wanted) {
  check_engine(options, false);
  const auto [metric, sample] = wanted.measure;
  if (sample > 0 && metric != Metric::acs) throw UsageError("--sample estimates only --metric acs");
  if (sample == 1) throw UsageError("--sample needs at least 2 positions for a standard error");
  check_shard(wanted.shard);
}

void check_shard(Shard shard) {
  const auto [index, count] = shard;
  if (index == 0 || index > count || count > max_shards) {
    throw UsageError(
        fmt::format("--shard {}/{}: I goes from 1 to N, and N up to {}", index, count, max_shards));
  }
}

void check_alphabets(std::string_view first, Alphabet first_alphabet, std::string_view second,
                     Alphabet second_alphabet) {
  if (first_alphabet == second_alphabet) return;
  throw Error(fmt::format("{} is {} but {} is {}; remove one, or pass --alphabet if that is wrong",
                          first, name_of(first_alphabet), second, name_of(second_alphabet)));
}

}  // namespace klcf
