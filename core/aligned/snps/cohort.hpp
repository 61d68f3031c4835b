// The calls of many genomes on one reference.
#pragma once

#include <string>
#include <vector>

#include "core/aligned/snps/differences.hpp"
#include "klcf/outbreak.hpp"

namespace klcf {

/// From this size, a genome is taken for a bacterium's.
inline constexpr Position bacterial_size = 500'000;

struct Cohort {
  Genome reference;
  Position min_spacing;
  Position trim_ends;
  bool has_tracts;
  /// The genomes' variants are changes to the reference with these, the variants of one of them.
  std::vector<Variant> baseline{};
  Calls own{};  ///< The reference as one more genome.
  std::vector<std::string> names{};
  std::vector<Calls> genomes{};
  std::vector<GenomeStatus> statuses{};

  [[nodiscard]] bool is_ok(std::size_t genome) const {
    return statuses[genome] == GenomeStatus::ok;
  }
  /// no_genome stands for the reference.
  [[nodiscard]] const Calls& calls(std::size_t genome) const {
    return genome == no_genome ? own : genomes.at(genome);
  }
  [[nodiscard]] Spacing spacing() const { return {min_spacing, reference.text().bounds()}; }
  [[nodiscard]] char reference_letter(Position p) const {
    return letter_of(reference.text().data()[p], Alphabet::dna);
  }
  [[nodiscard]] char baseline_letter(Position p) const {
    const auto first = std::ranges::lower_bound(baseline, p, {}, &Variant::position);
    return LetterCursor({{first, baseline.end()}, {}}).letter(p, reference_letter(p));
  }
  /// The genomes that are ok, by name. So nothing depends on the order of the inputs.
  [[nodiscard]] std::vector<std::size_t> members() const {
    std::vector<std::size_t> found;
    for (std::size_t g = 0; g < genomes.size(); ++g) {
      if (is_ok(g)) found.push_back(g);
    }
    std::ranges::stable_sort(found, {}, [&](std::size_t g) { return std::string_view(names[g]); });
    return found;
  }
  /// For each position, whether a genome that is ok, or any, differs from the baseline there.
  [[nodiscard]] std::vector<bool> variable_positions(bool only_ok) const {
    std::vector<bool> varies(reference.size());
    for (std::size_t g = 0; g < genomes.size(); ++g) {
      if (only_ok && !is_ok(g)) continue;
      for (const Variant variant : genomes[g].variants) {
        if (variant.is_substitution()) varies[variant.position()] = true;
      }
    }
    return varies;
  }
};

}  // namespace klcf
