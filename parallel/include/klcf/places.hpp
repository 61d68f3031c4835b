// Every place where sequences match, exactly. Part of <klcf/klcf.hpp>.
//
// Rows come to a sink one at a time and in order, so memory does not grow with their number.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "klcf/assays.hpp"
#include "klcf/collection.hpp"
#include "klcf/patterns.hpp"

namespace klcf {

struct MatchOptions {
  /// L, the length of the windows that have at most k mismatches.
  std::size_t min_length = 100;
};

using MatchSink = std::function<void(const Match&)>;

/// On a diagonal, the windows that overlap or touch join into one stretch, which may have more than
/// k mismatches. Stretches come in the order of longest_match's ties.
void for_each_match(const Genome& query, const Genome& target, const MatchSink& sink,
                    const Options& options = {}, const MatchOptions& wanted = {});
/// The same for a genome against itself, less the main diagonal.
void for_each_repeat(const Genome& genome, const MatchSink& sink, const Options& options = {},
                     const MatchOptions& wanted = {});

using SiteSink = std::function<void(const Site&)>;
using SiteCountSink = std::function<void(const SiteCount&)>;

/// The sites with at most Options::mismatches, by genome, record, start, pattern and strand. Files
/// are searched as they are read, so a genome may have any size. They may include no queries.
void for_each_site(const std::vector<Pattern>& patterns, const CollectionFiles& genomes,
                   const SiteSink& sink, const Options& options, const FindOptions& wanted = {});
void for_each_site(const std::vector<Pattern>& patterns, const std::vector<Genome>& genomes,
                   const SiteSink& sink, const Options& options, const FindOptions& wanted = {});

/// One count for each genome and pattern, in that order.
void count_sites(const std::vector<Pattern>& patterns, const CollectionFiles& genomes,
                 const SiteCountSink& sink, const Options& options, const FindOptions& wanted = {});
void count_sites(const std::vector<Pattern>& patterns, const std::vector<Genome>& genomes,
                 const SiteCountSink& sink, const Options& options, const FindOptions& wanted = {});

/// Either may be empty.
struct PcrSinks {
  /// By genome, record, start, assay, end and strand.
  std::function<void(const Product&)> product{};
  /// For each genome and assay, in that order.
  std::function<void(const AssayResult&)> result{};
};

/// What the assays amplify, where primers and probes bind as for_each_site finds them.
void amplify(const std::vector<Assay>& assays, const CollectionFiles& genomes,
             const PcrSinks& sinks, const Options& options, const PcrOptions& wanted = {});
void amplify(const std::vector<Assay>& assays, const std::vector<Genome>& genomes,
             const PcrSinks& sinks, const Options& options, const PcrOptions& wanted = {});

}  // namespace klcf
