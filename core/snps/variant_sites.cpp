#include <algorithm>

#include "core/snps/cohort.hpp"

namespace klcf {
namespace {

/// Decides whether any pair counts a site.
class SpacingFilter {
 public:
  explicit SpacingFilter(const Cohort& cohort) : cohort_(cohort) {}

  /// The poor genomes have a say only where the others agree.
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
      if (letters[g] == 'N' || (cohort_.is_poor[g] && !with_poor)) continue;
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
    for_each_snp(first, second, cohort_.spacing(), [&](Position snp) {
      found = snp == p;
      return snp < p;
    });
    return found;
  }

  const Cohort& cohort_;
};

}  // namespace

void for_each_variant_site(const Cohort& cohort,
                           const std::function<void(const VariantSite&)>& visit) {
  struct Reader {
    std::span<const Variant> ahead;
    CallCursor calls;
  };
  const std::string reference = cohort.reference.letters(0, cohort.reference.size());
  std::vector<bool> varies(reference.size());
  std::vector<Reader> readers;
  for (const Calls& genome : cohort.genomes) {
    readers.push_back({genome.variants, CallCursor(genome.uncalled)});
    for (const Variant variant : genome.variants) {
      if (variant.is_substitution()) varies[variant.position()] = true;
    }
  }
  const SpacingFilter filter(cohort);
  std::string letters(readers.size(), 'N');
  for (Position p = 0; p < reference.size(); ++p) {
    if (!varies[p] && cohort.baseline[p] == reference[p]) continue;
    for (std::size_t g = 0; g < readers.size(); ++g) {
      auto& [ahead, calls] = readers[g];
      while (!ahead.empty() && ahead[0].position() < p) ahead = ahead.subspan(1);
      const bool has_own = !ahead.empty() && ahead[0].position() == p && ahead[0].is_substitution();
      const char shared = calls.has_call(p) ? cohort.baseline[p] : 'N';
      letters[g] = has_own ? ahead[0].letter() : shared;
    }
    visit({p, reference[p], letters, varies[p] && filter.drops(p, letters)});
  }
}

}  // namespace klcf
