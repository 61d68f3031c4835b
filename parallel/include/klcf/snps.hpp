// SNP distances between close relatives, as in an outbreak. Part of <klcf/klcf.hpp>.
//
// Each genome is aligned to one reference. It has a call at a position of the reference where its
// pairing is beyond doubt, and its letter is a base that is neither masked nor near the end of a
// block. Of the Options, only the instruction set, the threads and the observer matter.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "klcf/collection.hpp"
#include "klcf/mask.hpp"

namespace klcf {

struct SnpOptions {
  /// Absent: a well assembled, typical one of the genomes, whatever their order.
  std::optional<Genome> reference{};
  /// Absent: 100 and 50 for a reference from 500 kb, and 0 for a smaller one.
  std::optional<std::size_t> min_spacing{};
  std::optional<std::size_t> trim_ends{};
  std::vector<MaskedRegion> mask{};
  std::size_t memory = 0;  ///< As in DistanceOptions.
};

/// As DistanceSink.
using SnpSink = std::function<void(std::size_t first, std::size_t second, const SnpDistance&)>;

struct Cohort;

/// The calls of a collection of DNA without queries. Copies share them.
class SnpCalls {
 public:
  explicit SnpCalls(const Collection& collection, const Options& options = {},
                    const SnpOptions& wanted = {});

  [[nodiscard]] const std::vector<std::string>& names() const;
  [[nodiscard]] const Genome& reference() const;
  [[nodiscard]] Position min_spacing() const;
  [[nodiscard]] Position trim_ends() const;
  [[nodiscard]] Position calls(std::size_t genome) const;
  /// With under 0.8 of the median genome's calls. It is then in no cluster, tree or core.
  [[nodiscard]] bool is_poor(std::size_t genome) const;

  [[nodiscard]] SnpDistance between(std::size_t first, std::size_t second) const;
  /// Streams all pairs, or those within max_snps.
  void for_each_pair(const SnpSink& sink, std::optional<std::size_t> max_snps = {},
                     const Options& options = {}) const;
  /// Each genome's cluster, by single linkage: from 1 by falling size, and 0 for a poor genome. A
  /// sink gets what for_each_pair would give it.
  [[nodiscard]] std::vector<std::size_t> clusters(std::size_t max_snps, const Options& options = {},
                                                  const SnpSink& sink = {}) const;
  /// The snps between the genomes that are not poor, for newick_tree.
  [[nodiscard]] DistanceMatrix matrix(const Options& options = {}) const;

  /// The square of all genomes' snps, with tabs and a header row.
  void write_matrix(const TextSink& out, const Options& options = {}) const;
  /// The substitutions, with a haploid genotype for each genome.
  void write_vcf(const TextSink& out) const;
  /// FASTA of the variable, unfiltered sites at which all genomes that are not poor have a call.
  /// Returns the numbers of constant A, C, G and T.
  std::array<Position, 4> write_core(const TextSink& out) const;  // NOLINT(modernize-use-nodiscard)
  /// FASTA of the reference's length, with N for no call.
  void write_alignment(const TextSink& out) const;

 private:
  std::shared_ptr<const Cohort> cohort_;
};

/// What the calls and all their pairs would cost. It times a few genomes.
Estimate estimate_snps(const Collection& collection, const Options& options = {},
                       const SnpOptions& wanted = {});

}  // namespace klcf
