#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "klcf/klcf.hpp"

namespace klcf::cli {

enum class Command : std::uint8_t { lcf, ms, dist, ani, cluster, merge, info };
enum class Format : std::uint8_t { tsv, bedgraph, phylip };

/// A command line, parsed and free of contradictions.
struct Arguments {
  Command command = Command::info;
  std::vector<std::string> inputs;
  Options options;
  ReadOptions read;
  std::string output;
  std::optional<Format> format;
  std::string tree;
  std::string plot;
  bool verbose = false;
  bool dry_run = false;

  bool text = false;
  StatisticsOptions statistics;

  std::vector<std::string> lists;
  std::vector<std::string> queries;
  bool per_record = false;
  bool skip_empty = false;
  DistanceOptions distances;
  std::optional<double> max_distance;

  Thresholds thresholds;
  bool all = false;
  Linkage linkage = Linkage::greedy;
  std::string priority;

  // merge checks these against its stores, so it must know whether they were given.
  bool has_mismatches = false;
  bool has_strands = false;

  [[nodiscard]] bool needs_matrix() const {
    return format == Format::phylip || !tree.empty() || !plot.empty();
  }
};

/// Returns nothing after printing help or the version. Throws UsageError.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace klcf::cli
