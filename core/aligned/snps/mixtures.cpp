#include "core/aligned/snps/mixtures.hpp"

#include <algorithm>

namespace klcf {
namespace {

/// Fewer codes may be errors of sequencing, which recur at the same sites.
constexpr std::size_t least_hidden = 5;
/// Codes at random would hide far less than one part in this many of a pair's differences.
constexpr std::size_t hidden_parts = 4;

class Suspect {
 public:
  Suspect(const Cohort& cohort, std::size_t genome, const std::vector<bool>& varies)
      : cohort_(cohort), genome_(genome) {
    for (const TwoBases code : cohort.genomes[genome].codes) {
      if (varies[code.position]) codes_.emplace_back(code, cohort.baseline_letter(code.position));
    }
  }

  [[nodiscard]] bool is_mixed(std::span<const std::size_t> members) const {
    if (codes_.size() < least_hidden) return false;
    const std::size_t nearest = nearest_among(members);
    if (nearest == no_genome) return false;
    const std::vector<int> ours = alleles_of(nearest);
    return std::ranges::any_of(members, [&](std::size_t other) {
      const std::vector<int> theirs = alleles_of(other);
      std::size_t hidden = 0;
      for (std::size_t i = 0; i < ours.size(); ++i) hidden += ours[i] * theirs[i] < 0 ? 1 : 0;
      const std::size_t most = hidden_parts * hidden;
      return hidden >= least_hidden &&
             count_substitutions(cohort_.genomes[nearest], cohort_.genomes[other], most) <= most;
    });
  }

 private:
  /// For each code, 1 or -1 if a genome has its first base or its second, and otherwise 0.
  [[nodiscard]] std::vector<int> alleles_of(std::size_t other) const {
    LetterCursor cursor(cohort_.genomes[other].view());
    std::vector<int> alleles;
    alleles.reserve(codes_.size());
    for (const auto& [code, baseline] : codes_) {
      const char letter = cursor.letter(code.position, baseline);
      alleles.push_back((letter == code.bases[0] ? 1 : 0) - (letter == code.bases[1] ? 1 : 0));
    }
    return alleles;
  }

  /// It must have bases at most of the codes, which another mixture would not.
  [[nodiscard]] std::size_t nearest_among(std::span<const std::size_t> members) const {
    std::size_t nearest = no_genome;
    std::size_t fewest = cohort_.reference.size();
    for (const std::size_t other : members) {
      const std::size_t count =
          count_substitutions(cohort_.genomes[genome_], cohort_.genomes[other], fewest);
      if (count >= fewest) continue;
      const auto lacking = static_cast<std::size_t>(std::ranges::count(alleles_of(other), 0));
      if (2 * lacking <= codes_.size()) std::tie(nearest, fewest) = std::pair(other, count);
    }
    return nearest;
  }

  const Cohort& cohort_;
  std::size_t genome_;
  std::vector<std::pair<TwoBases, char>> codes_;  // At variable sites, with the baseline's letter.
};

}  // namespace

std::vector<std::size_t> mixed_genomes(const Cohort& cohort, const ForEach& for_each) {
  const std::vector<std::size_t> members = cohort.members();
  std::vector<std::size_t> suspects = members;
  std::erase_if(suspects,
                [&](std::size_t g) { return cohort.genomes[g].codes.size() < least_hidden; });
  if (suspects.empty()) return {};
  const std::vector<bool> varies = cohort.variable_positions(true);
  for_each(suspects.size(), [&](std::size_t i) {
    if (!Suspect(cohort, suspects[i], varies).is_mixed(members)) suspects[i] = no_genome;
  });
  std::erase(suspects, no_genome);
  return suspects;
}

}  // namespace klcf
