// The calls of many genomes on one reference, and the files that show them.
#pragma once

#include <string>
#include <vector>

#include "core/sequence/text.hpp"
#include "core/snps/differences.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// From this size, a genome is taken for a bacterium's.
inline constexpr Position bacterial_size = 500'000;

struct Cohort {
  Genome reference;
  Position min_spacing;
  Position trim_ends;
  /// The letters that the genomes' variants are changes to: the reference's, with the substitutions
  /// of one of the genomes.
  std::string baseline{};
  std::vector<std::string> names{};
  std::vector<Calls> genomes{};
  std::vector<bool> is_poor{};

  [[nodiscard]] Spacing spacing() const { return {min_spacing, reference.text().bounds()}; }
};

/// A position at which some genome lacks the reference's letter.
struct VariantSite {
  Position position;
  char reference;
  std::string_view letters;  ///< Of each genome, with N for no call.
  bool is_filtered;          ///< Some pairs differ here, and the spacing drops it from all of them.
};

void for_each_variant_site(const Cohort& cohort,
                           const std::function<void(const VariantSite&)>& visit);

void write_vcf(const Cohort& cohort, const TextSink& out);
/// Returns the numbers of constant A, C, G and T.
std::array<Position, 4> write_core(const Cohort& cohort, const TextSink& out);
void write_alignment(const Cohort& cohort, const TextSink& out);

}  // namespace klcf
