#include "core/aligned/align/one_to_one.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/aligned/align/uniqueness.hpp"
#include "core/base/sequence/interval_set.hpp"
#include "core/base/system/bisect.hpp"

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
    std::vector<AlignmentPart> parts = ranked_parts();
    claim_all(parts);
    if (promote_flipped_chains(parts)) claim_all(parts);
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

  void claim_all(std::span<const AlignmentPart> parts) {
    paired_ = {};
    won_.clear();
    for (const AlignmentPart& part : parts) claim(part);
    std::ranges::sort(won_, {}, [](const AlignmentPart& part) { return part.letters.start; });
  }

  /// Where the letters between two inverted repeats have turned round, as in half of all plastomes,
  /// one chain pairs each copy with the other. A rival that pairs only the first copies would leave
  /// both second ones out. So if it is no better there, that chain goes first.
  bool promote_flipped_chains(std::vector<AlignmentPart>& parts) const {
    struct Loss {
      IntervalSet freed;             // Target letters that its rivals would give up.
      std::vector<Interval> wanted;  // Target letters that it needs for unpaired query letters.
      std::size_t gain = 0;
    };
    std::map<std::size_t, Loss> losses;
    for (const AlignmentPart& part : parts) {
      if (part.rank < 0 || part.letters.size() < aligner_parameters.contested_letters) continue;
      const Alignment& alignment = alignments_[part.alignment];
      const Interval here = part.letters.part(1, 3);
      const Interval there = opposite(alignment, here);
      const bool is_free_here = paired_[0].first_lacking(here) == here;
      if (is_free_here == (paired_[1].first_lacking(there) == there)) continue;
      if (is_free_here) {
        losses[alignment.chain].wanted.push_back(opposite(alignment, part.letters));
        continue;
      }
      const auto rival = std::ranges::partition_point(
          won_, [&](const AlignmentPart& won) { return won.letters.end <= here.start; });
      if (rival == won_.end() || part.rank > rival->rank + aligner_parameters.paralog_excess) {
        continue;
      }
      const Interval given_up =
          opposite(alignments_[rival->alignment], overlap(rival->letters, part.letters));
      if (given_up.size() > 0) losses[alignment.chain].freed.add(given_up);
    }
    for (auto& entry : losses) {
      auto& loss = entry.second;
      for (const Interval wanted : loss.wanted) {
        loss.gain += wanted.size();
        loss.freed.for_each_lacking(wanted, [&](Interval kept) { loss.gain -= kept.size(); });
      }
    }
    std::erase_if(
        losses, [](const auto& loss) { return loss.second.gain < aligner_parameters.repeat_gain; });
    if (losses.empty()) return false;
    std::stable_partition(parts.begin(), parts.end(), [&](const AlignmentPart& part) {
      return part.rank < 0 || losses.contains(alignments_[part.alignment].chain);
    });
    return true;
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
        won_.push_back({part.alignment, letters, part.rank});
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

/// Cuts each short inversion out of its block, as a block of its own.
std::vector<OneToOneBlock> with_inversions(std::vector<OneToOneBlock> blocks,
                                           const StrandPair& pair, const AlignKernels& kernels) {
  std::vector<OneToOneBlock> cut;
  cut.reserve(blocks.size());
  for (OneToOneBlock& block : blocks) {
    // Between distant genomes such patches are everywhere, and one more changes nothing.
    const bool is_close = block.columns.matches / aligner_parameters.species_matches_per_mismatch >=
                          block.columns.mismatches;
    const std::vector found =
        is_close ? kernels.inversions(pair, block.path) : std::vector<Inversion>();
    if (found.empty()) {
      cut.push_back(std::move(block));
      continue;
    }
    const auto add = [&](Path path, std::array<bool, 2> ragged) {
      const Columns columns = kernels.count(pair, path, {path.front().start, path.back().end});
      cut.push_back({{std::move(path), columns}, block.uniquely_aligned, ragged, block.unique_in});
    };
    Position from = block.in_query().start;
    bool is_ragged = block.ragged[0];
    for (const auto& [patch, hit] : found) {
      add(block.slice({std::exchange(from, patch.end), patch.start}),
          {std::exchange(is_ragged, false), false});
      add({hit}, {false, false});
    }
    add(block.slice({from, block.in_query().end}), {false, block.ragged[1]});
  }
  return cut;
}

}  // namespace

std::vector<OneToOneBlock> select_blocks(std::vector<Alignment> alignments,
                                         const PreparedGenome& query, const PreparedGenome& target,
                                         const AlignKernels& kernels) {
  const StrandPair pair{query.dna(), target.dna()};
  std::vector<OneToOneBlock> blocks = BlockSelector(std::move(alignments), pair, kernels).run();
  mark_unique_blocks(blocks, query, target);
  return with_inversions(std::move(blocks), pair, kernels);
}

}  // namespace klcf
