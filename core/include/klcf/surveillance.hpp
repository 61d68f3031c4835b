// The clusters of an outbreak from week to week, and what is known of its isolates. Part of
// <klcf/klcf.hpp>.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "klcf/genome.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// What has become of a cluster since an earlier week. The last that holds counts.
enum class ClusterChange : std::uint8_t {
  same,    ///< It may have lost members.
  grown,   ///< It has members that were in no cluster.
  fresh,   ///< It has only such.
  split,   ///< It is one part of an earlier cluster.
  merged,  ///< It has members of several.
};

/// The single-linkage clusters of one run, with what a later run needs to keep their numbers.
struct SnpClusters {
  struct Level {
    std::size_t max_snps = 0;
    std::vector<std::size_t> numbers{};    ///< By genome. 0 for one that is poor or mixed.
    std::vector<ClusterChange> changes{};  ///< Of each genome's cluster. Empty in the first week.
    std::size_t last_number = 0;           ///< The highest that any week has used.
  };

  std::vector<std::string> names{};
  std::vector<Level> levels{};  ///< By rising threshold.
  std::string reference{};
  /// Of its letters. Empty in a table of an old release, whose one level has no max_snps either.
  std::string reference_digest{};
  std::string source{};  ///< The file that they were read from, for messages.
};

/// The table of --clusters.
void write_snp_clusters(const SnpClusters& clusters, const TextSink& out);
SnpClusters read_snp_clusters(const std::filesystem::path& table, const ReadOptions& options = {});

/// A lab's table of its isolates.
struct Metadata {
  std::vector<std::string> headings{};  ///< Less that of the names.
  std::vector<std::vector<std::string>>
      cells{};  ///< By genome and heading. Empty where there is no value.
  std::optional<std::size_t> date_column{};
  /// By genome, as 2024-03-31, 2024-03 or 2024. Empty if it has none, or none that is certain.
  std::vector<std::string> dates{};
};

/// A date that could be day or month first gets a warning, unless the others in its column tell.
Metadata read_metadata(const std::filesystem::path& table, const std::vector<std::string>& names,
                       const ReadOptions& options = {});

struct ReportOptions {
  const SnpClusters* earlier = nullptr;  ///< Those whose numbers were kept.
  const Metadata* metadata = nullptr;
  std::string command{};  ///< What the page says that it was made by.
};

}  // namespace klcf
