// Every constant of the aligner, with where it comes from. A change to any of them changes its
// figures, and so needs a new `version`.
#pragma once

#include <cstdint>

#include "klcf/genome.hpp"

namespace klcf {

/// A column with N scores 0.
struct Scores {
  std::int16_t match;
  std::int16_t mismatch;
  std::int16_t gap_open;
  std::int16_t gap_letter;
  /// An alignment ends at its best score, once it has fallen this far below that,
  int x_drop;
  /// or has gone on for this many columns without a better one.
  int patience;

  [[nodiscard]] constexpr int of_gap(Position letters) const {
    return gap_open + gap_letter * static_cast<int>(letters);
  }
  /// The longest gap that the X-drop would cross. A longer one ends a block.
  [[nodiscard]] constexpr Position longest_gap() const { return (x_drop + gap_open) / -gap_letter; }
};

struct AlignerParameters {
  /// Stores keep the figures of each version apart.
  int version = 3;

  // Scores.

  /// BLASTN's, which follow homology down to three identities in five.
  Scores anib{2, -3, -5, -2, 100, 512};
  /// nucmer's, which stop at seven in ten. Within a species, what lies below that is seldom the
  /// same gene, and a little of it would outweigh the true differences. The patience is its default
  /// break length.
  Scores anim{3, -7, -3, -7, 300, 200};
  /// Scoring::automatic tries nucmer's if both genomes have this many letters: ANIm is the custom
  /// for bacteria, and BLASTN for viruses and plasmids.
  Position anim_from = 524'288;
  /// It keeps them if this many columns match for each mismatch (91.7%, below any species),
  Position species_matches_per_mismatch = 11;
  /// over one part in this many of the smaller genome.
  Position species_parts = 8;

  // Seeds. A table holds the spaced k-mers that pass some tests, each of which halves them.

  /// Below this size a table of every fourth k-mer still fits in a core's cache.
  Position small_below = 524'288;
  unsigned small_tests = 2;
  unsigned dense_tests = 3;
  /// Between large genomes of one species, one k-mer in 32 finds what there is to find.
  unsigned sparse_tests = 5;
  /// Of the 64 letters around a seed. Unrelated ones have 40, and this few once in 10,000 tries.
  int seed_mismatches = 24;
  /// A repeat's other copies are reached from the letters beside them.
  int copies_in_table = 4;
  /// Of 64 letters that are a repeat. At 81% a paralog can still be taken for the ortholog.
  int repeat_mismatches = 12;

  // Extension.

  /// Of 64 columns that are plainly homologous, and need no band.
  int plain_mismatches = 12;
  /// Of the band's last 32 columns, for it to end. Fewer than that rate, so it is not soon back.
  int settled_mismatches = 4;
  /// Once the band's score has fallen by more than this many matches make up, it goes on only
  /// towards as many columns that break even,
  int resume_columns = 32;
  /// give or take this many mismatches for a gap among them.
  int resume_slack = 3;
  /// An extension may go this far into letters that are aligned already.
  Position overlap = 256;
  /// An alignment goes on to the ends of both records, or to a run of N, across this many columns,
  /// although a local alignment would stop short of a mismatch there.
  Position end_columns = 12;
  /// It leaves out the mismatches there that a gap up to this long would explain as well.
  Position end_gap = 32;

  // Inversions that are too short to end an alignment.

  /// This many matching columns end a patch of differences. Chance gives them once in 17 million.
  Position patch_flank = 12;
  /// A shorter patch can be its own reverse complement by chance, and no X-drop crosses a longer.
  Position shortest_inversion = 10;
  Position longest_inversion = 1024;

  // Chains and blocks.

  /// Collinear alignments are one chain across an insertion up to a large transposon's length,
  Position chain_gap = 10'000;
  /// even if the other genome has this many letters there too, about half a gene.
  Position chain_slack = 500;
  /// Alignments that share fewer letters overlap by chance, and do not compete.
  Position contested_letters = 64;
  /// They compete by their rate of differences over at least this many columns, about a gene,
  Position local_columns = 1000;
  /// with this many more spread over each, so that a short paralog does not win on a tie.
  double shortness_penalty = 4;
  /// What others leave of an alignment is dropped below this score: 30 identical columns.
  std::int64_t crumb_score = 60;
  /// A chain that would pair this many more letters of an inverted repeat goes before its rival.
  Position repeat_gain = 200;

  // Uniquely aligned columns.

  /// An alignment runs a little past the end of homology, and assemblies err most at contig ends.
  Position ragged_end = 50;
  /// A chain with this many letters outside repeats cannot pair otherwise. It is longer than most
  /// genes and insertion sequences.
  Position anchor_letters = 2000;
  /// Two prophages at different places are longer than that, but older than their hosts' split. The
  /// rates of true orthologs vary about threefold, and the excess keeps a few errors from
  /// mattering.
  double paralog_factor = 3;
  double paralog_excess = 0.005;
  /// Under one part in this many of the one-to-one columns, they do not stand for the pair.
  Position sure_parts = 4;
};

inline constexpr AlignerParameters aligner_parameters{};

}  // namespace klcf
