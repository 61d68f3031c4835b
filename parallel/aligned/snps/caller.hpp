#pragma once

#include "core/aligned/snps/cohort.hpp"
#include "klcf/snps.hpp"
#include "parallel/aligned/ani/ani_job.hpp"

namespace klcf {

/// Aligns the genomes of a collection to one reference, and keeps only their calls.
class SnpCaller {
 public:
  SnpCaller(const Collection& collection, const Options& options, const SnpOptions& wanted);

  /// Warns of the genomes, and of a reference, that will give poor figures.
  [[nodiscard]] Cohort run() &&;
  [[nodiscard]] Estimate estimate() &&;

 private:
  struct Called {
    Calls calls;
    Identity identity;
  };

  [[nodiscard]] Called call(Member member);
  [[nodiscard]] Called call(const PreparedMember& member) const;
  void warn_of_strangers(std::span<const Identity> identities);
  void mark_poor();
  void mark_mixed();

  AniJob job_;
  Member typical_;
  Cohort cohort_;
  PreparedGenome reference_;
  Roster::Entry entry_;  // Of the reference.
  IntervalSet masked_;
};

}  // namespace klcf
