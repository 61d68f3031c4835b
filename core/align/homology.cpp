#include "core/align/homology.hpp"

#include <algorithm>
#include <limits>

#include "core/align/chains.hpp"
#include "core/distance/tally.hpp"

namespace klcf {
namespace {

void add_covered(Homology& sums, std::size_t side, const Columns& columns) {
  sums.aligned.at(side) +=
      columns.matches + columns.mismatches + (side == 0 ? columns.query_gaps : columns.target_gaps);
  sums.identical.at(side) += columns.matches;
}

/// A letter's homologue is its partner in a block, or else that in the best alignment that has it.
void sum_coverage(PairAlignment& result, const StrandPair& pair, const AlignKernels& kernels) {
  std::array<IntervalSet, 2>& covered = result.covered;
  Homology& sums = result.sums;
  for (const OneToOneBlock& block : result.blocks) {
    covered[0].add(block.in_query());
    covered[1].add(pair.target.on_forward(block.in_target()));
    for (const std::size_t side : {0, 1}) add_covered(sums, side, block.columns);
  }
  std::ranges::stable_sort(result.all, std::greater(), &Alignment::score);
  for (const Alignment& alignment : result.all) {
    covered[0].take(alignment.in_query(), [&](Interval part) {
      add_covered(sums, 0, alignment.count(part, pair, kernels));
    });
    covered[1].take(pair.target.on_forward(alignment.in_target()), [&](Interval part) {
      const Columns columns =
          alignment.count(alignment.from_forward(part, pair.target), pair, kernels);
      // The part may begin or end within a gap.
      sums.aligned[1] += pair.target.known_letters(part);
      sums.identical[1] += columns.matches;
    });
  }
}

/// The columns of a block, less some letters at each end.
Columns without_ends(const Alignment& block, Position before, Position after,
                     const StrandPair& pair, const AlignKernels& kernels) {
  const auto [start, end] = block.in_query();
  if (block.path.front().size() <= before + 1 || block.path.back().size() <= after + 1) {
    return block.count({start + before, end - after}, pair, kernels);
  }
  Columns inner = block.columns;
  for (const Interval cut : {Interval{start, start + before}, Interval{end - after, end}}) {
    if (cut.size() == 0) continue;
    const Columns lost = block.count(cut, pair, kernels);
    inner.matches -= lost.matches;
    inner.mismatches -= lost.mismatches;
  }
  return inner;
}

void sum_blocks(PairAlignment& result, const StrandPair& pair, const AlignKernels& kernels) {
  Homology& sums = result.sums;
  Position all_sites = 0;
  for (const OneToOneBlock& block : result.blocks) {
    const Columns& all = block.columns;
    all_sites += all.matches + all.mismatches;
    sums.columns += all.matches + all.mismatches + all.query_gaps + all.target_gaps;
    sums.matches += all.matches;
    const Interval letters = block.in_query();
    const Position before = block.ragged[0] ? aligner_parameters.ragged_end : 0;
    const Position after = block.ragged[1] ? aligner_parameters.ragged_end : 0;
    if (!block.beyond_doubt || letters.size() <= before + after) continue;
    const Columns inner = without_ends(block, before, after, pair, kernels);
    sums.sites += inner.matches + inner.mismatches - inner.beside_gaps;
    sums.substitutions += inner.mismatches - inner.mismatches_beside_gaps;
  }
  if (sums.sites <= all_sites / aligner_parameters.sure_parts) {
    sums.sites = all_sites;
    sums.substitutions = all_sites - sums.matches;
  }
  sums.snps = sums.substitutions;
}

}  // namespace

Homology Homology::swapped() const {
  Homology other = *this;
  for (auto* both : {&other.letters, &other.aligned, &other.identical}) std::ranges::reverse(*both);
  return other;
}

PairAlignment align_pair(const PreparedGenome& query, const PreparedGenome& target, Scoring scoring,
                         const AlignKernels& kernels) {
  const StrandPair pair{query.dna(), target.dna()};
  LocalAlignments found = find_alignments(query, target, scoring, kernels);
  PairAlignment result{select_blocks(chained(found, pair, kernels), query, target, kernels)};
  result.sums.letters = {pair.query.known_letters(), pair.target.known_letters()};
  sum_blocks(result, pair, kernels);
  result.all = std::move(found.all);
  sum_coverage(result, pair, kernels);
  return result;
}

PairAlignment align_copies(const DoubleStrand& dna) {
  PairAlignment result{.sums = Homology::of_copies(dna.known_letters())};
  for (const Interval stretch : dna.stretches()) {
    result.blocks.push_back(
        {{{{stretch.start, stretch.end, stretch.start}}, {.matches = dna.known_letters(stretch)}},
         true,
         {false, false}});
    for (IntervalSet& covered : result.covered) covered.add(stretch);
  }
  return result;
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
          .jc = any ? jukes_cantor(ratio(homology.substitutions, homology.sites)) : undefined,
          .sites = homology.sites};
}

}  // namespace klcf
