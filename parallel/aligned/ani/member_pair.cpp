#include "parallel/aligned/ani/member_pair.hpp"

#include <fmt/format.h>

namespace klcf {
namespace {

bool is_swapped(const PreparedMember& first, const PreparedMember& second) {
  return std::tie(second.entry.size, second.entry.digest) <
         std::tie(first.entry.size, first.entry.digest);
}

}  // namespace

Homology homology_of(const PreparedMember& first, const PreparedMember& second, Scoring scoring,
                     const AlignKernels& kernels, PairBlocks* blocks) {
  if (first.entry == second.entry && blocks == nullptr) {
    return Homology::of_copies(first.genome.dna().known_letters());
  }
  const auto [aligned, pair, swapped] = alignment_of(first, second, scoring, kernels);
  if (blocks != nullptr) {
    *blocks = sums_by_block(aligned, pair, kernels);
    if (swapped) std::ranges::reverse(*blocks);
  }
  return swapped ? aligned.sums.swapped() : aligned.sums;
}

OrientedAlignment alignment_of(const PreparedMember& first, const PreparedMember& second,
                               Scoring scoring, const AlignKernels& kernels) {
  const bool swapped = is_swapped(first, second);
  const PreparedGenome& query = (swapped ? second : first).genome;
  const PreparedGenome& target = (swapped ? first : second).genome;
  return {first.entry == second.entry ? align_copies(query.dna())
                                      : align_pair(query, target, scoring, kernels),
          {query.dna(), target.dna()},
          swapped};
}

void ReadSets::look_at(Member member, const PreparedGenome& genome) {
  if (!genome.looks_like_reads()) return;
  const std::scoped_lock lock(mutex_);
  members_.insert(member);
}

void ReadSets::report(const Roster& roster, Reporter& reporter) const {
  Some names;
  for (const Member member : members_) names.add(roster.names[member]);
  if (names.count() == 0) return;
  reporter.warn(fmt::format(
      "{} {} like reads, and the figures are for assemblies; assemble {} first", names.text(),
      names.count() == 1 ? "looks" : "look", names.count() == 1 ? "it" : "them"));
}

}  // namespace klcf
