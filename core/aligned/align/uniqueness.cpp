#include "core/aligned/align/uniqueness.hpp"

#include <algorithm>

namespace klcf {
namespace {

class Uniqueness {
 public:
  Uniqueness(const PreparedGenome& query, const PreparedGenome& target)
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

  /// In the query, in the target, and in either.
  [[nodiscard]] std::array<Position, 3> repeated_in(const Alignment& block) const {
    const Position ours = query_.repeated_letters(block.in_query());
    const Position theirs =
        std::min(block.in_query().size(), target_.repeated_letters(block.in_target()));
    return {ours, theirs, std::max(ours, theirs)};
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
    std::array<std::size_t, 3> repeated{};
    for (const OneToOneBlock& block : chain) {
      letters += block.in_query().size();
      std::ranges::transform(repeated, repeated_in(block), repeated.begin(), std::plus());
    }
    constexpr Position ragged_end = aligner_parameters.ragged_end;
    const bool is_close = divergence_of(chain) <= most_divergence;
    const auto is_anchored = [&](std::size_t repeats) {
      return (letters >= repeats + aligner_parameters.anchor_letters && is_close) ||
             (repeats <= letters / 2 && overhangs(chain.front(), false).first <= ragged_end &&
              overhangs(chain.back(), true).first <= ragged_end);
    };
    const std::array anchored{is_anchored(repeated[0]), is_anchored(repeated[1]),
                              is_anchored(repeated[2])};
    if (!anchored[0] && !anchored[1]) return;

    for (std::size_t i = 0; i < chain.size(); ++i) {
      OneToOneBlock& block = chain[i];
      const bool is_first = i == 0;
      const bool is_last = i + 1 == chain.size();
      // A repeat at a chain's end may be collinear by chance.
      const Position size = block.in_query().size();
      const std::array own = (is_first || is_last) && chain.size() > 1 ? repeated_in(block)
                                                                       : std::array<Position, 3>{};
      const auto is_unique = [&](std::size_t in) {
        return anchored.at(in) &&
               (own.at(in) <= size / 2 || size >= own.at(in) + aligner_parameters.anchor_letters);
      };
      block.uniquely_aligned = is_unique(2);
      block.unique_in = {is_close && is_unique(0), is_close && is_unique(1)};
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

void mark_unique_blocks(std::span<OneToOneBlock> blocks, const PreparedGenome& query,
                        const PreparedGenome& target) {
  Uniqueness(query, target).settle(blocks);
}

}  // namespace klcf
