#include "parallel/aligned/snps/reference.hpp"

#include <algorithm>
#include <numeric>

namespace klcf {
namespace {

/// A failed assembly is too small, and a mixed one too large.
std::vector<Member> of_usual_size(const Roster& roster) {
  constexpr std::size_t most = 32;
  constexpr double tolerance = 0.03;
  std::vector<Member> members(roster.size());
  std::iota(members.begin(), members.end(), 0);
  std::ranges::sort(members, {}, [&](Member m) {
    return std::tie(roster.entries[m].size, roster.entries[m].digest, roster.names[m]);
  });
  const double median = roster.entries[members[members.size() / 2]].size;
  const auto off = [&](Member m) { return std::abs(roster.entries[m].size - median); };
  std::erase_if(members, [&](Member m) { return off(m) > tolerance * median; });
  std::ranges::stable_sort(members, {}, off);
  members.resize(std::min(members.size(), most));
  return members;
}

/// The mean length of the stretch that holds a letter, which is much like N50.
double contiguity_of(const DoubleStrand& dna) {
  double sum = 0;
  for (const Interval stretch : dna.stretches()) {
    sum += static_cast<double>(dna.known_letters(stretch)) * stretch.size();
  }
  return sum / std::max<Position>(dna.size(), 1);
}

/// Whether most of a few genomes, spread over the collection, are of its species.
bool is_of_usual_species(Member candidate, std::span<const Member> by_content, AniJob& job) {
  const std::size_t tries = std::min<std::size_t>(by_content.size(), 5);
  const PreparedGenome ours(job.catalog.load_strands(candidate), job.kernels);
  std::atomic<std::size_t> alike = 0;
  job.call.workers.for_each(tries, [&](std::size_t i) {
    const Member other = by_content[i * by_content.size() / tries];
    const PreparedGenome theirs(job.catalog.load_strands(other), job.kernels);
    const auto& entries = job.run.roster.entries;
    const Identity found = identity_of(homology_of(
        {ours, entries[candidate]}, {theirs, entries[other]}, Scoring::automatic, job.kernels));
    if (found.ani >= species_ani && std::ranges::max(found.aligned_fractions) >= 0.5) ++alike;
  });
  return 2 * alike > tries;
}

}  // namespace

Member typical_genome(AniJob& job) {
  const Roster& roster = job.run.roster;
  const std::vector<Member> members = of_usual_size(roster);
  std::vector<std::pair<double, Member>> ranked(members.size());
  job.call.workers.for_each(members.size(), [&](std::size_t i) {
    job.call.reporter.advance(0);
    ranked[i] = {contiguity_of(*job.catalog.load_strands(members[i])), members[i]};
  });
  std::ranges::stable_sort(ranked, std::greater(), &std::pair<double, Member>::first);
  std::vector<Member> by_content(roster.size());
  std::iota(by_content.begin(), by_content.end(), 0);
  std::ranges::sort(by_content, {}, [&](Member m) { return roster.entries[m].digest; });
  for (const auto& [contiguity, member] : ranked) {
    if (is_of_usual_species(member, by_content, job)) return member;
  }
  return ranked.front().second;
}

}  // namespace klcf
