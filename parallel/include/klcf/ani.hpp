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

struct ClusterOptions {
  Thresholds thresholds{};
  Linkage linkage = Linkage::greedy;
  /// Empty, or one for each genome. Higher scores come first, and those without one last. Ties go
  /// to more letters, and then by name.
  std::vector<std::optional<double>> priorities{};
  std::size_t memory = 0;  ///< This and the next are as in DistanceOptions.
  std::filesystem::path store{};
  Scoring scoring = Scoring::automatic;
};

struct Membership {
  std::size_t representative = 0;  ///< An index into Collection::names().
  Identity identity{};             ///< Of the genome, first, with its representative.

  friend bool operator==(const Membership&, const Membership&) = default;
};

/// One entry for each genome of a collection without queries.
std::vector<Membership> cluster(const Collection& collection, const Options& options = {},
                                const ClusterOptions& wanted = {});

/// What the calls would cost, if their store were empty. Both time a few pairs, and the first also
/// runs the screen.
Estimate estimate_identities(const Collection& collection, const Options& options = {},
                             const AniOptions& wanted = {});
Estimate estimate_clusters(const Collection& collection, const Options& options = {},
                           const ClusterOptions& wanted = {});

}  // namespace klcf
