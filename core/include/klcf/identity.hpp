// The identity of whole genomes, from a gapped alignment. Part of <klcf/klcf.hpp>.
#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "klcf/genome.hpp"

namespace klcf {

/// In place of an index into a collection's names.
inline constexpr std::size_t no_genome = std::numeric_limits<std::size_t>::max();

/// The figures of one pair. They are estimates, as any aligner's are. No N counts in any of them.
struct Identity {
  /// Percent of the one-to-one columns, gaps included, that are identical. NaN without homology.
  double ani = 0;
  /// The share of the first genome's letters that have a homologue, and then of the second's.
  std::array<double, 2> aligned_fractions{};
  /// Percent of both genomes' letters that are identical to their homologue.
  double total_ani = 0;
  /// Substitutions in the columns that are uniquely aligned or, if those are too few to stand
  /// for the pair, in all one-to-one columns.
  std::size_t snps = 0;
  /// Substitutions per site, with the Jukes-Cantor correction. NaN without homology.
  double jc = 0;
  /// The columns that snps and jc were counted in.
  std::size_t sites = 0;

  friend bool operator==(const Identity&, const Identity&) = default;
};

/// Of a pair without homology.
inline constexpr Identity no_identity{.ani = std::numeric_limits<double>::quiet_NaN(),
                                      .jc = std::numeric_limits<double>::quiet_NaN()};

/// Of a pair of genomes that were each aligned to a reference. Without sites there is no data, and
/// the counts mean nothing.
struct SnpDistance {
  /// The sites that differ, less those in tracts or, with min_spacing, near another difference.
  Position snps = 0;
  Position sites = 0;        ///< The positions at which both genomes have a call.
  Position all_snps = 0;     ///< The sites that differ.
  Position tract_sites = 0;  ///< The sites in tracts: at most a quarter.

  friend bool operator==(const SnpDistance&, const SnpDistance&) = default;
};

/// Which aligner's scores end an alignment.
enum class Scoring : std::uint8_t {
  automatic,  ///< anim for bacteria of one species, and anib for all other pairs.
  anim,       ///< nucmer's, which stop near 70% identity, as megablast does.
  anib,       ///< BLASTN's, which go on to near 60%.
};

/// The tests that a pair must pass, all of them. Without min_total_ani, an absent min_ani or
/// min_aligned has a default: 80 and 0.15 for pairs, and 95 and 0.5 for clusters.
struct Thresholds {
  std::optional<double> min_ani{};           ///< In percent.
  std::optional<double> min_aligned{};       ///< Of the better-covered genome, from 0 to 1.
  std::optional<double> min_total_ani{};     ///< In percent.
  std::optional<std::size_t> max_snps{};     ///< A pair without sites fails it.
  std::optional<double> min_aligned_both{};  ///< Of the worse-covered genome.

  friend bool operator==(const Thresholds&, const Thresholds&) = default;
};

enum class Linkage : std::uint8_t {
  /// By priority, each genome joins the representative so far that it passes the thresholds with
  /// and has the highest ani to, or else becomes one.
  greedy,
  /// The connected components, each under its genome of highest priority.
  single,
  /// As greedy, but a genome joins only a cluster with all of whose members it passes.
  complete,
};

/// What stands for a pair in a matrix or a tree.
enum class AniDistance : std::uint8_t {
  jc,
  ani,        ///< 1 less the share of identical columns.
  total_ani,  ///< 1 less the share of identical letters. Only this is defined for every pair.
};

constexpr double as_distance(const Identity& identity, AniDistance kind) {
  if (kind == AniDistance::jc) return identity.jc;
  return 1 - (kind == AniDistance::ani ? identity.ani : identity.total_ani) / 100;
}

/// Of a genome, in percent, as CheckM estimates them.
struct Quality {
  double completeness = 0;
  double contamination = 0;

  [[nodiscard]] double score() const { return completeness - 5 * contamination; }
};

/// Reads a table of names and scores, as a spreadsheet or CheckM saves it, and returns the score of
/// each of the genomes. A name that matches none gets a warning.
std::vector<std::optional<double>> read_priorities(const std::filesystem::path& table,
                                                   const std::vector<std::string>& names,
                                                   const ReadOptions& options = {});

/// The same for a table of CheckM 1 or 2, or dRep's genomeInfo.
std::vector<std::optional<Quality>> read_qualities(const std::filesystem::path& table,
                                                   const std::vector<std::string>& names,
                                                   const ReadOptions& options = {});

/// What an earlier table of clusters says of some genomes.
struct EarlierClusters {
  std::vector<std::size_t> keep{};  ///< Those that were representatives.
  std::vector<std::string>
      representatives{};  ///< The name of each genome's; empty for a new genome.
};

EarlierClusters read_clusters(const std::filesystem::path& table,
                              const std::vector<std::string>& names,
                              const ReadOptions& options = {});

/// Those of the genomes that are representatives in an earlier table of clusters.
std::vector<std::size_t> read_representatives(const std::filesystem::path& table,
                                              const std::vector<std::string>& names,
                                              const ReadOptions& options = {});

}  // namespace klcf
