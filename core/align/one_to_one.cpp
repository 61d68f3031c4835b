#include "core/align/one_to_one.hpp"

#include <algorithm>
#include <utility>

#include "core/sequence/interval_set.hpp"
#include "core/system/bisect.hpp"

namespace klcf {
namespace {

/// Where two or more of some intervals overlap by more than chance, cut at each one's ends.
class Contest {
 public:
  explicit Contest(std::vector<Interval> spans) {
    std::ranges::sort(spans, {}, &Interval::start);
    Position reach = 0;
    for (const Interval span : spans) {
      const Interval both = overlap(span, {0, reach});
      reach = std::max(reach, span.end);
      if (both.size() < aligner_parameters.contested_letters) continue;
      edges_.insert(edges_.end(), {both.start, both.end});
      if (!shared_.empty() && both.start <= shared_.back().end) {
        shared_.back().end = std::max(shared_.back().end, both.end);
      } else {
        shared_.push_back(both);
      }
    }
    std::ranges::sort(edges_);
  }

  [[nodiscard]] bool touches(Interval span) const {
    const auto first = first_above(shared_, span.start, &Interval::end);
    return first != shared_.end() && first->start < span.end;
  }

  [[nodiscard]] std::span<const Position> edges_within(Interval span) const {
    return {first_above(edges_, span.start), first_above(edges_, span.end - 1)};
  }

 private:
  std::vector<Interval> shared_;
  std::vector<Position> edges_;
};

/// Some query letters of an alignment.
struct AlignmentPart {
  std::size_t alignment;
  Interval letters;
  double rank = 0;  ///< The lowest picks first.
};

class BlockSelector {
 public:
  BlockSelector(std::vector<Alignment> alignments, const StrandPair& pair,
                const AlignKernels& kernels)
      : alignments_(std::move(alignments)), pair_(pair), kernels_(kernels) {}

  std::vector<OneToOneBlock> run() && {
    for (const AlignmentPart& part : ranked_parts()) claim(part);
    std::ranges::sort(won_, {}, [](const AlignmentPart& part) { return part.letters.start; });
    std::vector<OneToOneBlock> blocks;
    blocks.reserve(won_.size());
    for (std::size_t i = 0; i < won_.size();) {
      AlignmentPart part = won_[i];
      while (++i < won_.size() && goes_on(part, won_[i])) part.letters.end = won_[i].letters.end;
      add_block(part, blocks);
    }
    return blocks;
  }

 private:
  [[nodiscard]] Interval opposite(const Alignment& alignment, Interval letters) const {
    return pair_.target.on_forward(alignment.to_target(letters));
  }

  [[nodiscard]] std::vector<AlignmentPart> ranked_parts() const {
    std::array<std::vector<Interval>, 2> spans;
    for (const Alignment& alignment : alignments_) {
      spans[0].push_back(alignment.in_query());
      spans[1].push_back(pair_.target.on_forward(alignment.in_target()));
    }
    const Contest here(spans[0]);
    const Contest there(spans[1]);
    std::vector<AlignmentPart> parts;
    std::vector<Position> cuts;
    for (std::size_t a = 0; a < alignments_.size(); ++a) {
      const Alignment& alignment = alignments_[a];
      const Interval whole = alignment.in_query();
      cuts.clear();
      std::ranges::copy(here.edges_within(whole), std::back_inserter(cuts));
      for (const Position edge : there.edges_within(spans[1][a])) {
        cuts.push_back(alignment.from_forward({edge, edge}, pair_.target).start);
      }
      std::ranges::sort(cuts);
      Position from = whole.start;
      const auto add = [&](Position to) {
        const Interval letters{std::exchange(from, to), to};
        const Interval inner = letters.part(1, 3);
        const bool is_contested = here.touches(inner) || there.touches(opposite(alignment, inner));
        parts.push_back({a, letters,
                         is_contested ? error_around(alignment, letters)
                                      : -static_cast<double>(alignment.score())});
      };
      constexpr Position least = aligner_parameters.contested_letters;
      for (const Position cut : cuts) {
        if (cut >= from + least && cut + least <= whole.end) add(cut);
      }
      add(whole.end);
    }
    std::ranges::stable_sort(parts, {}, &AlignmentPart::rank);
    return parts;
  }

  [[nodiscard]] double error_around(const Alignment& alignment, Interval letters) const {
    const Interval whole = alignment.in_query();
    const Position more =
        (std::max(aligner_parameters.local_columns, letters.size()) - letters.size()) / 2;
    const Columns columns = alignment.count(
        overlap(whole, {letters.start - std::min(more, letters.start), letters.end + more}), pair_,
        kernels_);
    return static_cast<double>(columns.mismatches + columns.gap_opens) /
               (columns.matches + columns.mismatches + 1) +
           aligner_parameters.shortness_penalty / whole.size();
  }

  void claim(const AlignmentPart& part) {
    const Alignment& alignment = alignments_[part.alignment];
    paired_[0].for_each_lacking(part.letters, [&](Interval free_here) {
      const Interval columns = alignment.columns_within(free_here);
      if (columns.size() == 0) return;
      paired_[1].for_each_lacking(opposite(alignment, columns), [&](Interval free_there) {
        const Interval letters = alignment.columns_within(
            overlap(columns, alignment.from_forward(free_there, pair_.target)));
        if (letters.size() == 0) return;
        paired_[0].add(letters);
        paired_[1].add(opposite(alignment, letters));
        won_.push_back({part.alignment, letters});
      });
    });
  }

  /// Two parts of an alignment join unless another has a letter between them. Those in a gap
  /// between them are then theirs.
  bool goes_on(const AlignmentPart& part, const AlignmentPart& next) {
    if (part.alignment != next.alignment) return false;
    const Alignment& alignment = alignments_[part.alignment];
    if (alignment.columns_within({part.letters.end, next.letters.start}).size() > 0) return false;
    const Interval gap{alignment.to_target(part.letters).end,
                       alignment.to_target(next.letters).start};
    if (gap.size() == 0) return true;
    const Interval letters = pair_.target.on_forward(gap);
    const bool is_free = paired_[1].first_lacking(letters) == letters;
    paired_[1].add(letters);
    return is_free;
  }

  void add_block(const AlignmentPart& part, std::vector<OneToOneBlock>& blocks) {
    Alignment& alignment = alignments_[part.alignment];
    if (part.letters == alignment.in_query()) {
      blocks.push_back({std::move(alignment)});
      return;
    }
    const Columns columns = alignment.count(part.letters, pair_, kernels_);
    // Neighbours overlap by a few letters of chance, which leaves crumbs.
    if (columns.score(aligner_parameters.anib) < aligner_parameters.crumb_score) return;
    blocks.push_back({{alignment.slice(part.letters), columns}});
  }

  std::vector<Alignment> alignments_;
  StrandPair pair_;
  const AlignKernels& kernels_;
  std::array<IntervalSet, 2> paired_;
  std::vector<AlignmentPart> won_;
};

/// Decides which blocks are beyond doubt.
class Doubts {
 public:
  Doubts(const PreparedGenome& query, const PreparedGenome& target)
      : query_(query), target_(target) {}

  void settle(std::span<OneToOneBlock> blocks) const {
    const double most_divergence = aligner_parameters.paralog_factor * divergence_of(blocks) +
                                   aligner_parameters.paralog_excess;
    while (!blocks.empty()) {
      std::size_t count = 1;
      while (count < blocks.size() && are_linked(blocks[count - 1], blocks[count])) ++count;
      settle_chain(blocks.first(count), most_divergence);
      blocks = blocks.subspan(count);
    }
  }

 private:
  [[nodiscard]] static double divergence_of(std::span<const OneToOneBlock> blocks) {
    double mismatches = 0;
    double sites = 1;
    for (const OneToOneBlock& block : blocks) {
      mismatches += block.columns.mismatches;
      sites += block.columns.matches + block.columns.mismatches;
    }
    return mismatches / sites;
  }

  [[nodiscard]] static std::pair<Position, Position> gaps_between(const Alignment& a,
                                                                  const Alignment& b) {
    return std::minmax(
        {b.in_query().start - a.in_query().end, b.in_target().start - a.in_target().end});
  }

  [[nodiscard]] bool are_linked(const Alignment& a, const Alignment& b) const {
    const auto [shorter, longer] = gaps_between(a, b);
    return b.in_target().start >= a.in_target().end &&
           shorter <= aligner_parameters.chain_slack + masked_between(a, b) &&
           longer <= aligner_parameters.chain_gap + masked_between(a, b) &&
           query_.dna().record_at(a.in_query().start).contains(b.in_query().start) &&
           target_.dna().record_at(a.in_target().start).contains(b.in_target().start);
  }

  /// A run of N breaks no chain.
  [[nodiscard]] Position masked_between(const Alignment& a, const Alignment& b) const {
    const auto across = [](const DoubleStrand& dna, Position before, Position after) {
      const Position end = dna.stretch_at(before).end;
      return std::max(dna.stretch_at(after).start, end) - end;
    };
    return std::max(across(query_.dna(), a.in_query().start, b.in_query().start),
                    across(target_.dna(), a.in_target().start, b.in_target().start));
  }

  [[nodiscard]] Position repeated_in(const Alignment& block) const {
    return std::min(block.in_query().size(), std::max(query_.repeated_letters(block.in_query()),
                                                      target_.repeated_letters(block.in_target())));
  }

  /// How far each genome's stretch goes on beyond a block's first end, or its last.
  [[nodiscard]] std::pair<Position, Position> overhangs(const Alignment& block, bool last) const {
    const auto of = [&](const DoubleStrand& dna, Interval span) {
      const Interval stretch = dna.stretch_at(span.start);
      return last ? stretch.end - span.end : span.start - stretch.start;
    };
    return std::minmax({of(query_.dna(), block.in_query()), of(target_.dna(), block.in_target())});
  }

  /// A chain may pair two paralogs, whose true partners are missing. One that is short, or far more
  /// diverged than the genomes are, is trusted only if it is no repeat, and if on each side it ends
  /// because one genome does.
  void settle_chain(std::span<OneToOneBlock> chain, double most_divergence) const {
    std::size_t letters = 0;
    std::size_t repeated = 0;
    for (const OneToOneBlock& block : chain) {
      letters += block.in_query().size();
      repeated += repeated_in(block);
    }
    constexpr Position ragged_end = aligner_parameters.ragged_end;
    const bool is_anchored =
        (letters >= repeated + aligner_parameters.anchor_letters &&
         divergence_of(chain) <= most_divergence) ||
        (repeated <= letters / 2 && overhangs(chain.front(), false).first <= ragged_end &&
         overhangs(chain.back(), true).first <= ragged_end);
    if (!is_anchored) return;

    for (std::size_t i = 0; i < chain.size(); ++i) {
      OneToOneBlock& block = chain[i];
      const bool is_first = i == 0;
      const bool is_last = i + 1 == chain.size();
      // A repeat at a chain's end may be collinear by chance.
      const Position size = block.in_query().size();
      const Position own = (is_first || is_last) && chain.size() > 1 ? repeated_in(block) : 0;
      block.beyond_doubt = own <= size / 2 || size >= own + aligner_parameters.anchor_letters;
      block.ragged = {is_first ? overhangs(block, false).second > 0
                               : gaps_between(chain[i - 1], block).first > 0,
                      is_last ? overhangs(block, true).second > 0
                              : gaps_between(block, chain[i + 1]).first > 0};
    }
  }

  const PreparedGenome& query_;
  const PreparedGenome& target_;
};

}  // namespace

std::vector<OneToOneBlock> select_blocks(std::vector<Alignment> alignments,
                                         const PreparedGenome& query, const PreparedGenome& target,
                                         const AlignKernels& kernels) {
  std::vector<OneToOneBlock> blocks =
      BlockSelector(std::move(alignments), {query.dna(), target.dna()}, kernels).run();
  Doubts(query, target).settle(blocks);
  return blocks;
}

}  // namespace klcf
