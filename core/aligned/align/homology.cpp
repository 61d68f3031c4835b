#include "core/aligned/align/homology.hpp"

#include <algorithm>
#include <limits>

#include "core/aligned/align/chains.hpp"
#include "core/dist/tally.hpp"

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

/// The query's letters whose columns give a fair rate.
Interval sure_letters(const OneToOneBlock& block) {
  const Interval letters = block.in_query();
  const Position before = block.ragged[0] ? aligner_parameters.ragged_end : 0;
  const Position after = block.ragged[1] ? aligner_parameters.ragged_end : 0;
  if (!block.uniquely_aligned || letters.size() <= before + after) return {0, 0};
  return {letters.start + before, letters.end - after};
}

void sum_blocks(PairAlignment& result, const StrandPair& pair, const AlignKernels& kernels) {
  Homology& sums = result.sums;
  Position all_sites = 0;
  for (const OneToOneBlock& block : result.blocks) {
    const Columns& all = block.columns;
    all_sites += all.matches + all.mismatches;
    sums.columns += all.matches + all.mismatches + all.query_gaps + all.target_gaps;
    sums.matches += all.matches;
    const Interval sure = sure_letters(block);
    if (sure.size() == 0) continue;
    const Columns inner = without_ends(block, sure.start - block.in_query().start,
                                       block.in_query().end - sure.end, pair, kernels);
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

PairBlocks sums_by_block(const PairAlignment& aligned, const StrandPair& pair,
                         const AlignKernels& kernels) {
  Position all_sites = 0;
  for (const OneToOneBlock& block : aligned.blocks) {
    all_sites += block.columns.matches + block.columns.mismatches;
  }
  const auto of_side = [&](const DoubleStrand& dna, bool is_query) {
    const Blocks parts({0, dna.size()});
    BlockSums sums(parts, homology_series);
    for (std::size_t b = 0; b < parts.count(); ++b) {
      sums.at(by_letters, b) = dna.known_letters(parts[b]);
    }
    // Calls visit(part, the query's letters, their columns) on what no earlier alignment has
    // covered.
    IntervalSet covered;
    const auto take = [&](const Alignment& alignment, const auto& visit) {
      covered.take(is_query ? alignment.in_query() : dna.on_forward(alignment.in_target()),
                   [&](Interval own) {
                     parts.for_each_part(own, [&](std::size_t b, Interval part) {
                       const Interval letters = is_query ? part : alignment.from_forward(part, dna);
                       if (letters.size() == 0) return;
                       const Columns columns = alignment.count(letters, pair, kernels);
                       sums.at(by_identical, b) += columns.matches;
                       visit(b, letters, columns);
                     });
                   });
    };
    for (const OneToOneBlock& block : aligned.blocks) {
      take(block, [&](std::size_t b, Interval letters, Columns columns) {
        sums.at(by_columns, b) +=
            columns.matches + columns.mismatches + columns.query_gaps + columns.target_gaps;
        sums.at(by_matches, b) += columns.matches;
        if (aligned.sums.sites == all_sites) {
          columns.beside_gaps = columns.mismatches_beside_gaps = 0;
        } else if (const Interval sure = overlap(letters, sure_letters(block)); sure != letters) {
          columns = sure.size() == 0 ? Columns{} : block.count(sure, pair, kernels);
        }
        sums.at(by_sites, b) += columns.matches + columns.mismatches - columns.beside_gaps;
        sums.at(by_substitutions, b) += columns.mismatches - columns.mismatches_beside_gaps;
      });
    }
    for (const Alignment& alignment : aligned.all) {
      take(alignment, [](std::size_t, Interval, const Columns&) {});
    }
    return sums;
  };
  return {of_side(pair.query, true), of_side(pair.target, false)};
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
