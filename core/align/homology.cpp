#include "core/align/homology.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/distance/interval_set.hpp"
#include "core/distance/tally.hpp"

namespace klcf {
namespace {

/// An alignment runs a little past the end of homology, and assemblies err most at contig ends.
constexpr Position ragged_end = 50;
/// A piece with this many letters outside repeats cannot pair otherwise.
constexpr Position anchor_letters = 2000;

constexpr std::int64_t crumb_score = 60;

/// The query letters that are opposite some letters of the target.
Interval to_query(const Path& path, Interval letters) {
  const auto place = [&](Position p) {
    const Hit& hit =
        *std::ranges::partition_point(path, [&](const Hit& h) { return h.target + h.size() < p; });
    return hit.start + (std::max(p, hit.target) - hit.target);
  };
  return {place(letters.start), place(letters.end)};
}

Interval to_target(const Path& path, Interval letters) {
  const auto place = [&](Position p) {
    const Hit& hit = *std::ranges::lower_bound(path, p, {}, &Hit::end);
    return hit.target + (std::max(p, hit.start) - hit.start);
  };
  return {place(letters.start), place(letters.end)};
}

/// Takes alignments from the best down. In each genome a letter's homologue comes from the first
/// that has the letter. A column is one-to-one if no such column before it had either letter.
class Sums {
 public:
  Sums(const PreparedGenome& query, const PreparedGenome& target, const AlignKernels& kernels)
      : query_(query), target_(target), pair_{query.dna(), target.dna()}, kernels_(kernels) {
    sums_.letters = {pair_.query.known_letters(), pair_.target.known_letters()};
  }

  void add(const Alignment& alignment) {
    for (const Interval part : covered_[0].take(alignment.in_query())) {
      const Columns columns = count(alignment, part);
      sums_.aligned[0] += columns.matches + columns.mismatches + columns.query_gaps;
      sums_.identical[0] += columns.matches;
    }
    const Interval opposite = pair_.target.on_forward(alignment.in_target());
    for (const Interval part : covered_[1].take(opposite)) {
      const Columns columns = count(alignment, from_forward(alignment, part));
      sums_.aligned[1] += columns.matches + columns.mismatches + columns.target_gaps;
      sums_.identical[1] += columns.matches;
    }
    const std::vector<Interval> free_here = paired_[0].lacking(alignment.in_query());
    if (free_here.empty()) return;
    for (const Interval free_there : paired_[1].lacking(opposite)) {
      for (const Interval part : free_here) {
        pair_up(alignment, overlap(part, from_forward(alignment, free_there)));
      }
    }
  }

  [[nodiscard]] Homology finish() const {
    Homology sums = sums_;
    if (sums.sites <= all_sites_ / 4) {  // So few would not stand for the rest.
      sums.sites = all_sites_;
      sums.substitutions = all_sites_ - sums.matches;
    }
    return sums;
  }

 private:
  [[nodiscard]] Columns count(const Alignment& alignment, Interval letters) const {
    return letters == alignment.in_query() ? alignment.columns
                                           : kernels_.count(pair_, alignment.path, letters);
  }

  [[nodiscard]] Interval from_forward(const Alignment& alignment, Interval letters) const {
    const bool reverse = pair_.target.is_reverse(alignment.in_target().start);
    return to_query(alignment.path, reverse ? pair_.target.mirror(letters) : letters);
  }

  void pair_up(const Alignment& alignment, Interval piece) {
    if (piece.size() == 0) return;
    const Interval opposite = to_target(alignment.path, piece);
    const Columns columns = count(alignment, piece);
    // Neighbours overlap by a few letters of chance, which leaves crumbs.
    if (piece != alignment.in_query() && columns.score(distant_scores) < crumb_score) return;
    paired_[0].add(piece);
    paired_[1].add(pair_.target.on_forward(opposite));
    const Position sites = columns.matches + columns.mismatches;
    sums_.columns += sites + columns.query_gaps + columns.target_gaps;
    sums_.matches += columns.matches;
    all_sites_ += sites;

    if (piece.size() <= 2 * ragged_end || !is_beyond_doubt(piece, opposite)) return;
    const Columns inner = count(alignment, {piece.start + ragged_end, piece.end - ragged_end});
    sums_.sites += inner.matches + inner.mismatches - inner.beside_gaps;
    sums_.substitutions += inner.mismatches - inner.mismatches_beside_gaps;
    sums_.snps += inner.mismatches - inner.mismatches_beside_gaps;
  }

  /// A short piece may pair two cousins, whose true partners are missing. It is trusted only if it
  /// is no repeat, and if on each side it ends because one genome does.
  [[nodiscard]] bool is_beyond_doubt(Interval piece, Interval opposite) const {
    const Position repeated =
        std::max(query_.repeated_letters(piece), target_.repeated_letters(opposite));
    if (piece.size() >= repeated + anchor_letters) return true;
    if (repeated > piece.size() / 2) return false;
    const Interval here = pair_.query.stretch_at(piece.start);
    const Interval there = pair_.target.stretch_at(opposite.start);
    return std::min(piece.start - here.start, opposite.start - there.start) <= ragged_end &&
           std::min(here.end - piece.end, there.end - opposite.end) <= ragged_end;
  }

  const PreparedGenome& query_;
  const PreparedGenome& target_;
  StrandPair pair_;
  const AlignKernels& kernels_;
  std::array<IntervalSet, 2> covered_;
  std::array<IntervalSet, 2> paired_;
  Homology sums_;
  Position all_sites_ = 0;
};

}  // namespace

Homology Homology::swapped() const {
  Homology other = *this;
  for (auto* both : {&other.letters, &other.aligned, &other.identical}) std::ranges::reverse(*both);
  return other;
}

Homology align(const PreparedGenome& first, const PreparedGenome& second,
               const AlignKernels& kernels) {
  std::vector<Alignment> alignments = find_alignments(first, second, kernels);
  std::ranges::stable_sort(alignments, std::greater(),
                           [](const Alignment& alignment) { return alignment.score(); });
  Sums sums(first, second, kernels);
  for (const Alignment& alignment : alignments) sums.add(alignment);
  return sums.finish();
}

Identity identity_of(const Homology& homology) {
  const auto both = [](std::array<Position, 2> counts) {
    return std::uint64_t{counts[0]} + counts[1];
  };
  constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
  const bool any = homology.columns > 0;
  return {.ani = any ? 100 * ratio(homology.matches, homology.columns) : undefined,
          .aligned_fractions = {ratio(homology.aligned[0], homology.letters[0]),
                                ratio(homology.aligned[1], homology.letters[1])},
          .total_ani = 100 * ratio(both(homology.identical), both(homology.letters)),
          .snps = homology.snps,
          .jc = any ? jukes_cantor(ratio(homology.substitutions, homology.sites)) : undefined};
}

}  // namespace klcf
