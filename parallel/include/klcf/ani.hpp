// The related pairs of a collection of DNA, and its groups. Part of <klcf/klcf.hpp>.
//
// Each pair gets one gapped, one-to-one alignment of both strands, whose figures depend on that
// pair alone. Of the Options, only the instruction set, the threads and the observer matter.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "klcf/alignment.hpp"
#include "klcf/collection.hpp"
#include "klcf/identity.hpp"

namespace klcf {

struct AniOptions {
  Thresholds thresholds{};
  /// Every pair, with no screen and no thresholds.
  bool all = false;
  std::size_t memory = 0;  ///< This and the next two are as in DistanceOptions.
  std::filesystem::path store{};
  Shard shard{};
  Scoring scoring = Scoring::automatic;
  /// If not 0, each query gets only this many pairs, by falling ani. One that has none is paired
  /// with no_genome.
  std::size_t top = 0;
  AniReplicates replicates{};  ///< This and the next are as in DistanceOptions, and need `all`.
  bool keeps_blocks = false;
};

Identity identity(const Genome& first, const Genome& second, const Options& options = {});
Identity identity(const Genome& first, const Genome& second, const Options& options,
                  Scoring scoring);

/// The blocks that those figures are sums over.
GenomeAlignment align(const Genome& first, const Genome& second, const Options& options = {},
                      Scoring scoring = Scoring::automatic);

/// Streams the pairs that pass the thresholds. A screen spares it nearly all the others.
void for_each_identity(const Collection& collection, const IdentitySink& sink,
                       const Options& options = {}, const AniOptions& wanted = {});

/// The distances of all pairs, for a collection without queries and one shard.
DistanceMatrix aligned_matrix(const Collection& collection, const Options& options = {},
                              const AniOptions& wanted = {}, AniDistance kind = AniDistance::jc);

struct ClusterOptions {
  Thresholds thresholds{};
  Linkage linkage = Linkage::greedy;
  /// Empty, or one for each genome. Higher scores come first, and those without one last. Ties go
  /// to more letters that are not N, and then by name.
  std::vector<std::optional<double>> priorities{};
  std::size_t memory = 0;  ///< This and the next are as in DistanceOptions.
  std::filesystem::path store{};
  Scoring scoring = Scoring::automatic;
  /// Empty, or one for each genome. Without priorities, their scores are the priorities.
  std::vector<std::optional<Quality>> qualities{};
  /// A genome that fails either, or has no quality, is in no cluster.
  std::optional<double> min_completeness{};
  std::optional<double> max_contamination{};
  /// Genomes that are representatives whatever else holds.
  std::vector<std::size_t> keep{};
  /// Empty, or as read_clusters gives them. A warning names the genomes that get another.
  std::vector<std::string> earlier_representatives{};
};

struct Membership {
  std::size_t representative = 0;  ///< An index into Collection::names(), or no_genome.
  Identity identity{};             ///< Of the genome, first, with its representative.

  friend bool operator==(const Membership&, const Membership&) = default;
};

/// One entry for each genome of a collection without queries.
std::vector<Membership> cluster(const Collection& collection, const Options& options = {},
                                const ClusterOptions& wanted = {});

/// What the calls would cost, if their store were empty. Both time a few pairs. The first also runs
/// the screen, and the second clusters a sample.
Estimate estimate_identities(const Collection& collection, const Options& options = {},
                             const AniOptions& wanted = {});
Estimate estimate_clusters(const Collection& collection, const Options& options = {},
                           const ClusterOptions& wanted = {});

}  // namespace klcf
