// Everything that the commands on collections write. So merge writes the same bytes as a single
// run.
#pragma once

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/output.hpp"
#include "cli/tree_files.hpp"

namespace klcf::cli {

/// What is known of the pairs before they come.
struct Subject {
  const std::vector<std::string>& names;
  std::size_t queries;
  Measure measure{Metric::jc};
  std::size_t mismatches = 0;
  /// For ani, with their defaults. There are none if every pair is listed.
  std::optional<Thresholds> thresholds{};
  bool lists_top = false;  ///< Only each query's best pairs come.
};

/// For a command whose format is otherwise the `usual` one.
bool writes_phylip(const Arguments& arguments, Format usual);

class Results {
 public:
  Results(const Arguments& arguments, Console& console);

  /// A shell that expands --query *.fa makes only the first file a query, so the counts are shown.
  void note_queries(const Subject& subject) const;
  /// What the matrix and the tree leave of the memory. Throws Error if they take too much.
  [[nodiscard]] std::size_t memory_left(const Subject& subject) const;

  void print_estimate(const Subject& subject, const Estimate& run) const {
    trees_.print(run, subject.names.size(), memory_left(subject));
  }

  /// `produce` gives all the pairs to a sink, and fills any replicates.
  void write_distances(const Subject& subject,
                       const std::function<void(const DistanceSink&, Replicates*)>& produce);
  void write_identities(
      const Subject& subject,
      const std::function<void(const IdentitySink&, const AniReplicates&)>& produce);

 private:
  [[nodiscard]] bool is_square(const Subject& subject) const;
  [[nodiscard]] bool lists(const Subject& subject) const;
  [[nodiscard]] DistanceMatrix matrix_for(const Subject& subject) const;
  void warn_of_misreading(const DistanceMatrix& matrix) const;
  void finish_table(const Subject& subject, const DistanceMatrix& matrix);
  [[nodiscard]] bool draws() const { return trees_.are_wanted(); }

  const Arguments& arguments_;
  Console& console_;
  Output output_;
  TreeFiles trees_;
};

}  // namespace klcf::cli
