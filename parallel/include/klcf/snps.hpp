// SNP distances between close relatives, as in an outbreak. Part of <klcf/klcf.hpp>.
//
// Each genome is aligned to one reference. It has a call at a position of the reference where it
// is uniquely aligned, and its letter is a base that is neither masked nor near the end of a
// block. Of the Options, only the instruction set, the threads and the observer matter.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "klcf/collection.hpp"
#include "klcf/mask.hpp"
#include "klcf/outbreak.hpp"
#include "klcf/surveillance.hpp"

namespace klcf {

struct SnpOptions {
  /// Absent: a well assembled, typical one of the genomes, whatever their order.
  std::optional<Genome> reference{};
  /// Absent: snps leaves out tracts, if the reference has 500 kb. Given: it leaves out each site
  /// with another difference this near, unless that would cover a quarter of the pair's sites.
  std::optional<std::size_t> min_spacing{};
  /// Absent: 50 for a reference from 500 kb, and 0 for a smaller one.
  std::optional<std::size_t> trim_ends{};
  std::vector<MaskedRegion> mask{};
  std::size_t memory = 0;  ///< As in DistanceOptions.
};

/// As DistanceSink.
using SnpSink = std::function<void(std::size_t first, std::size_t second, const SnpDistance&)>;

/// The calls of a collection of DNA without queries. Copies share them.
class SnpCalls {
 public:
  explicit SnpCalls(const Collection& collection, const Options& options = {},
                    const SnpOptions& wanted = {});

  [[nodiscard]] const std::vector<std::string>& names() const;
  [[nodiscard]] const Genome& reference() const;
  [[nodiscard]] Position min_spacing() const;  ///< 0 unless it was given.
  [[nodiscard]] Position trim_ends() const;
  [[nodiscard]] bool has_tracts() const;
  [[nodiscard]] Position calls(std::size_t genome) const;
  [[nodiscard]] GenomeStatus status(std::size_t genome) const;
  [[nodiscard]] bool is_poor(std::size_t genome) const;

  [[nodiscard]] SnpDistance between(std::size_t first, std::size_t second) const;
  /// Streams all pairs; or those within max_snps that have sites, and whose genomes are ok.
  void for_each_pair(const SnpSink& sink, std::optional<std::size_t> max_snps = {},
                     const Options& options = {}) const;
  /// Each genome's cluster, by single linkage: from 1 by falling size, and 0 unless it is ok. A
  /// sink gets what for_each_pair would give it.
  [[nodiscard]] std::vector<std::size_t> clusters(std::size_t max_snps, const Options& options = {},
                                                  const SnpSink& sink = {}) const;
  /// The same at several thresholds; the sink gets the pairs within the largest. With `earlier`, a
  /// cluster keeps the lowest earlier number among its members, the largest part of one that falls
  /// apart keeps its number, and no number is used again. Throws Error if those had another
  /// reference or other thresholds.
  [[nodiscard]] SnpClusters clusters_at(std::vector<std::size_t> thresholds,
                                        const SnpClusters* earlier = nullptr,
                                        const Options& options = {},
                                        const SnpSink& sink = {}) const;
  /// The snps between the genomes that are ok, for newick_tree. A pair without sites has NaN.
  [[nodiscard]] DistanceMatrix matrix(const Options& options = {}) const;
  /// Fills in a bootstrap of that matrix.
  void resample(Replicates& replicates, const Options& options = {}) const;

  /// The minimum spanning tree of the genomes that are ok, by rising snps. Ties go by name. The
  /// first call counts all pairs, and whatever else needs the tree shares it.
  [[nodiscard]] const std::vector<SnpLink>& spanning_tree(const Options& options = {}) const;
  /// Those of the pairs that it joins; or, if only one genome is ok, of that and the reference.
  [[nodiscard]] std::vector<Tract> tracts(const Options& options = {}) const;
  [[nodiscard]] std::vector<GenomeSummary> summaries(const Options& options = {}) const;

  /// The square of all genomes' snps, with tabs and a header row. A pair that could not pass
  /// max_snps has nan.
  void write_matrix(const TextSink& out, const Options& options = {}) const;
  /// The same as PHYLIP.
  void write_phylip(const TextSink& out, const Options& options = {}) const;
  /// The substitutions, with a haploid genotype for each genome. Those in tracts() have a FILTER.
  void write_vcf(const TextSink& out, const Options& options = {}) const;
  /// FASTA of the variable, unfiltered sites at which all genomes that are ok have a call.
  /// Returns the numbers of constant A, C, G and T.
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  std::array<Position, 4> write_core(const TextSink& out, const Options& options = {}) const;
  /// FASTA of the reference's length, with N for no call.
  void write_alignment(const TextSink& out) const;
  /// One HTML page on these calls' clusters, which needs no other file and no network.
  void write_report(const SnpClusters& clusters, const TextSink& out, const Options& options = {},
                    const ReportOptions& wanted = {}) const;

  /// For another process, or a later release. from_bytes throws Error on damaged ones.
  [[nodiscard]] std::string bytes() const;
  static SnpCalls from_bytes(std::string_view bytes);

 private:
  class State;
  explicit SnpCalls(std::shared_ptr<State> state) : state_(std::move(state)) {}

  std::shared_ptr<State> state_;
};

/// Throws as SnpCalls::clusters_at would, so that this shows before the alignments.
void check_earlier_clusters(const Genome& reference, std::vector<std::size_t> thresholds,
                            const SnpClusters& earlier);

/// What the calls and all their pairs would cost. It times a few genomes.
Estimate estimate_snps(const Collection& collection, const Options& options = {},
                       const SnpOptions& wanted = {});

}  // namespace klcf
