#include "core/aligned/snps/variant_sites.hpp"

#include <algorithm>

#include "core/aligned/snps/pair_counter.hpp"
#include "core/aligned/snps/spanning_tree.hpp"

namespace klcf {
namespace {

/// Decides whether any pair counts a site.
class SpacingFilter {
 public:
  explicit SpacingFilter(const Cohort& cohort) : cohort_(cohort) {}

  /// The poor and mixed genomes have a say only where the others agree.
  [[nodiscard]] bool drops(Position p, std::string_view letters) const {
    if (cohort_.min_spacing == 0) return false;
    const std::optional<bool> among_good = drops_among(p, letters, false);
    return among_good ? *among_good : drops_among(p, letters, true).value_or(false);
  }

 private:
  /// Nothing if no pair differs.
  [[nodiscard]] std::optional<bool> drops_among(Position p, std::string_view letters,
                                                bool with_poor) const {
    const std::size_t reach = std::size_t{cohort_.min_spacing} + 1;
    const Interval window{
        static_cast<Position>(p - std::min<std::size_t>(p, reach)),
        static_cast<Position>(std::min<std::size_t>(p + reach, cohort_.reference.size()))};
    std::vector<std::pair<char, CallsView>> haplotypes;
    std::optional<bool> is_dropped;
    for (std::size_t g = 0; g < letters.size(); ++g) {
      if (letters[g] == 'N' || !(cohort_.is_ok(g) || with_poor)) continue;
      const CallsView calls = cohort_.genomes[g].view().around(window);
      const auto is_same = [&](const auto& known) {
        return std::ranges::equal(known.second.variants, calls.variants) &&
               std::ranges::equal(known.second.uncalled, calls.uncalled);
      };
      if (std::ranges::any_of(haplotypes, is_same)) continue;
      for (const auto& [letter, other] : haplotypes) {
        if (letter == letters[g]) continue;
        if (counts(p, calls, other)) return false;
        is_dropped = true;
      }
      haplotypes.emplace_back(letters[g], calls);
    }
    return is_dropped;
  }

  [[nodiscard]] bool counts(Position p, CallsView first, CallsView second) const {
    bool found = false;
    for_each_spaced_snp(first, second, cohort_.spacing(), [&](Position snp) {
      found = snp == p;
      return snp < p;
    });
    return found;
  }

  const Cohort& cohort_;
};

}  // namespace

TreeFilter::TreeFilter(const Cohort& cohort, std::span<const SnpLink> tree,
                       const ForEach& for_each) {
  for (const Tract& tract : tracts_along(cohort, tree, for_each)) {
    const Position offset = cohort.reference.records()[tract.span.record].offset;
    dropped.add({offset + tract.span.start, offset + tract.span.end});
  }
  if (cohort.min_spacing == 0) return;
  PairCounter counter(cohort);
  for (const SnpLink& link : tree) {
    counter.count(link.first, link.second);
    if (!counter.was_too_dense()) continue;
    for_each_difference(cohort.genomes[link.first].view(), cohort.genomes[link.second].view(),
                        [&](Variant variant) {
                          if (variant.is_substitution()) kept.add(variant.letters());
                          return true;
                        });
  }
}

void for_each_variant_site(const Cohort& cohort, const TreeFilter& filter,
                           const std::function<void(const VariantSite&)>& visit) {
  std::vector<bool> varies = cohort.variable_positions(false);
  for (const Variant variant : cohort.baseline) {
    if (variant.is_substitution()) varies[variant.position()] = true;
  }
  std::vector<LetterCursor> cursors;
  cursors.reserve(cohort.genomes.size());
  for (const Calls& genome : cohort.genomes) cursors.emplace_back(genome.view());
  const SpacingFilter spacing(cohort);
  std::string letters(cursors.size(), 'N');
  for (Position p = 0; p < cohort.reference.size(); ++p) {
    if (!varies[p]) continue;
    const char baseline = cohort.baseline_letter(p);
    for (std::size_t g = 0; g < cursors.size(); ++g) letters[g] = cursors[g].letter(p, baseline);
    visit({p, letters,
           filter.dropped.contains(p) || (!filter.kept.contains(p) && spacing.drops(p, letters))});
  }
}

}  // namespace klcf
