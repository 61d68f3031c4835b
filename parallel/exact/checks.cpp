#include "parallel/exact/checks.hpp"

#include <fmt/format.h>

#include "core/base/strings/option_names.hpp"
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
  if (sample > 0 && !is_acs(metric)) {
    throw UsageError("--sample estimates only --metric acs and log-acs");
  }
  if (sample == 1) throw UsageError("--sample needs at least 2 positions for a standard error");
  check_shard(wanted.shard);
}

void check_marker_options(const Options& options, const MarkerOptions& wanted, bool has_excluded) {
  check_engine(options, false);
  if (wanted.length == 0) throw UsageError("--length must be at least 1");
  if (!(wanted.min_targets > 0 && wanted.min_targets <= 1)) {
    throw UsageError("--min-targets is a share, above 0 and up to 1");
  }
  if (!has_excluded && !wanted.once) {
    throw UsageError("unique needs genomes to --exclude, or --once");
  }
}

void check_ani_options(const AniOptions& wanted, bool has_queries) {
  check_shard(wanted.shard);
  if (wanted.top > 0 && !has_queries) throw UsageError("--top needs --query");
  if (wanted.top > 0 && wanted.shard.count > 1) {
    throw UsageError("--top needs all of a query's pairs, so it excludes --shard");
  }
}

void check_quality_filters(const ClusterOptions& wanted, bool has_qualities) {
  if ((wanted.min_completeness || wanted.max_contamination) && !has_qualities) {
    throw UsageError("--min-completeness and --max-contamination need --quality");
  }
  const double least = wanted.min_completeness.value_or(0);
  if (!(least == 0 || (least > 1 && least <= 100)) ||
      !(wanted.max_contamination.value_or(0) >= 0)) {
    throw UsageError(
        "--min-completeness and --max-contamination are in percent, such as 50 and 10");
  }
}

void check_shard(Shard shard) {
  const auto [index, count] = shard;
  if (index == 0 || index > count || count > max_shards) {
    throw UsageError(
        fmt::format("--shard {}/{}: I goes from 1 to N, and N up to {}", index, count, max_shards));
  }
}

void check_alignable(std::string_view name, Position size) {
  if (size <= max_genome_size / 2) return;
  throw Error(fmt::format("{} has {} letters, and at most {} can be aligned", name, size,
                          max_genome_size / 2));
}

void check_alphabets(std::string_view first, Alphabet first_alphabet, std::string_view second,
                     Alphabet second_alphabet) {
  if (first_alphabet == second_alphabet) return;
  throw Error(fmt::format("{} is {} but {} is {}; remove one, or pass --alphabet if that is wrong",
                          first, name_of(first_alphabet), second, name_of(second_alphabet)));
}

}  // namespace klcf
