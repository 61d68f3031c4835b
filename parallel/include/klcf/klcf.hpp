// klcf: exact longest common substrings and matching statistics with k mismatches.
//
// A match is two substrings of equal length that differ in at most k places. It never crosses the
// end of a record. Results are the same for every engine, instruction set and thread count.
//
// This is the one header to include. The library never prints or exits: it throws klcf::Error or
// std::bad_alloc, and reports through Options::observer. Every function may be called from many
// threads at once.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "klcf/alignment.hpp"
#include "klcf/ani.hpp"
#include "klcf/assays.hpp"
#include "klcf/collection.hpp"
#include "klcf/distances.hpp"
#include "klcf/error.hpp"
#include "klcf/genome.hpp"
#include "klcf/identity.hpp"
#include "klcf/markers.hpp"
#include "klcf/mask.hpp"
#include "klcf/options.hpp"
#include "klcf/outbreak.hpp"
#include "klcf/patterns.hpp"
#include "klcf/places.hpp"
#include "klcf/results.hpp"
#include "klcf/snps.hpp"
#include "klcf/surveillance.hpp"
#include "klcf/trees.hpp"

namespace klcf {

/// A longest match. Ties go to the earliest place in `first`, then to the forward strand, then to
/// the earliest place in `second`.
Match longest_match(const Genome& first, const Genome& second, const Options& options = {});

/// For each position of the query, the length of the longest match that starts there.
MatchingStatistics matching_statistics(const Genome& query, const Genome& target,
                                       const Options& options = {},
                                       const StatisticsOptions& wanted = {});

/// Those two for a genome against itself, where no letter matches in its own place. A length plus
/// one is that of the shortest substring from there that is unique with k mismatches.
Match longest_repeat(const Genome& genome, const Options& options = {});
MatchingStatistics repeat_statistics(const Genome& genome, const Options& options = {},
                                     const StatisticsOptions& wanted = {});

/// The longest match in any genome of a collection. Each is asked only for longer ones than are
/// known.
CollectionStatistics collection_statistics(const Genome& query, const Collection& targets,
                                           const Options& options = {},
                                           const StatisticsOptions& wanted = {});

/// A target that is kept for many queries. Its structures are built once, by the first query that
/// needs each. Copies share them, and any number of threads may query at once.
class Index {
 public:
  explicit Index(Genome target, Options options = {});

  [[nodiscard]] const Genome& genome() const;
  /// A copy whose queries report to another observer.
  [[nodiscard]] Index observed_by(Observer observer) const;
  /// The same as longest_match(query, genome(), options).
  [[nodiscard]] Match longest_match(const Genome& query) const;
  /// The same as matching_statistics(query, genome(), options, wanted).
  [[nodiscard]] MatchingStatistics matching_statistics(const Genome& query,
                                                       const StatisticsOptions& wanted = {}) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
  Observer observer_;
};

/// What the calls of the same name would cost.
Estimate estimate_longest_match(const Genome& first, const Genome& second,
                                const Options& options = {});
Estimate estimate_matching_statistics(const Genome& query, const Genome& target,
                                      const Options& options = {},
                                      const StatisticsOptions& wanted = {});

Estimate estimate_longest_repeat(const Genome& genome, const Options& options = {});
Estimate estimate_repeat_statistics(const Genome& genome, const Options& options = {},
                                    const StatisticsOptions& wanted = {});
Estimate estimate_collection_statistics(const Genome& query, const Collection& targets,
                                        const Options& options = {},
                                        const StatisticsOptions& wanted = {});

struct SystemInfo {
  std::string_view version{};
  /// The instruction sets that this CPU runs. Isa::automatic picks the last.
  std::vector<Isa> isas{};
  unsigned threads = 0;    ///< The cores that this process may use.
  std::size_t memory = 0;  ///< The bytes that it may use.
};

SystemInfo system_info();

}  // namespace klcf
