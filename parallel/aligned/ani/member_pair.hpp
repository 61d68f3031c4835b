// Aligning two genomes of a run, whichever of them comes first.
#pragma once

#include <mutex>
#include <set>

#include "core/aligned/align/cigar.hpp"
#include "core/base/strings/names.hpp"
#include "core/storage/store/run.hpp"
#include "parallel/base/meter.hpp"

namespace klcf {

struct PreparedMember {
  const PreparedGenome& genome;
  const Roster::Entry& entry;
};

/// The genomes' content decides which is the aligner's query, so that their order cannot matter.
/// It also fills in any `blocks`.
Homology homology_of(const PreparedMember& first, const PreparedMember& second, Scoring scoring,
                     const AlignKernels& kernels, PairBlocks* blocks = nullptr);
OrientedAlignment alignment_of(const PreparedMember& first, const PreparedMember& second,
                               Scoring scoring, const AlignKernels& kernels);

/// Notes the genomes that look like reads, from any thread, for one warning.
class ReadSets {
 public:
  void look_at(Member member, const PreparedGenome& genome);
  void report(const Roster& roster, Reporter& reporter) const;

 private:
  std::mutex mutex_;
  std::set<Member> members_;
};

}  // namespace klcf
