#include "core/snps/calls.hpp"

#include <algorithm>
#include <utility>

#include "core/system/hash.hpp"

namespace klcf {
namespace {

char letter_at(const DoubleStrand& dna, Position p) {
  const auto [planes, unknown] = dna.at(p);
  const auto base = static_cast<Code>((planes.low & 1U) | (planes.high & 1U) << 1U);
  return (unknown & 1U) != 0 ? 'N' : letter_of(base, Alphabet::dna);
}

/// Adds a block's variants, and the runs of columns that have a base.
void read_block(const AlignedBlock& block, const DoubleStrand& genome,
                const DoubleStrand& reference, Position trim_ends, std::vector<Variant>& variants,
                std::vector<Interval>& called) {
  const Position offset = genome.bounds()[block.first.record];
  Position ours = block.strand == Strand::forward ? offset + block.first.start
                                                  : genome.mirror(offset + block.first.end);
  Position p = reference.bounds()[block.second.record] + block.second.start;
  const Position size = block.second.end - block.second.start;
  if (size <= 2 * std::size_t{trim_ends}) return;
  const Interval inner{p + trim_ends, p + size - trim_ends};
  const auto call = [&](Interval run) {
    run = overlap(run, inner);
    if (run.size() == 0) return;
    if (called.empty() || called.back().end != run.start) return called.push_back(run);
    called.back().end = run.end;
  };
  for (const auto [kind, length] : block.cigar) {
    if (kind == CigarOperation::match) call({p, p + length});
    if (kind == CigarOperation::deletion) variants.push_back(Variant::deletion({p, p + length}));
    for (Position i = 0; kind == CigarOperation::mismatch && i < length; ++i) {
      const char letter = letter_at(genome, ours + i);
      if (letter == 'N') continue;
      call({p + i, p + i + 1});
      variants.push_back(Variant::substitution(p + i, letter));
    }
    if (kind == CigarOperation::insertion) {
      std::uint64_t hash = 0;
      for (Position i = 0; i < length; ++i) hash = scramble(hash + letter_at(genome, ours + i));
      variants.push_back(Variant::insertion(p, static_cast<std::uint32_t>(hash)));
    }
    ours += kind == CigarOperation::deletion ? 0 : length;
    p += kind == CigarOperation::insertion ? 0 : length;
  }
}

void keep_called(Calls& calls) {
  CallCursor cursor(calls.uncalled);
  std::erase_if(calls.variants,
                [&](Variant variant) { return !cursor.has_call(variant.position()); });
  calls.variants.shrink_to_fit();
}

}  // namespace

CallsView CallsView::around(Interval window) const {
  auto first = std::ranges::lower_bound(variants, window.start, {}, &Variant::position);
  // A deletion may reach into the window.
  const auto gap = std::ranges::lower_bound(uncalled, window.start, {}, &Interval::end);
  if (gap != uncalled.end() && gap->start <= window.start) {
    first = std::ranges::lower_bound(variants, std::max<Position>(gap->start, 1) - 1, {},
                                     &Variant::position);
  }
  return {{first, std::ranges::lower_bound(variants, window.end, {}, &Variant::position)},
          {gap, std::ranges::lower_bound(gap, uncalled.end(), window.end, {}, &Interval::start)}};
}

Calls calls_of(std::span<const AlignedBlock> blocks, const DoubleStrand& genome,
               const DoubleStrand& reference, Position trim_ends, const IntervalSet& masked) {
  Calls calls;
  std::vector<Interval> called;
  for (const AlignedBlock& block : blocks) {
    if (block.beyond_doubt) read_block(block, genome, reference, trim_ends, calls.variants, called);
  }
  std::ranges::sort(called, {}, &Interval::start);
  Position reached = 0;
  for (const Interval run : called) {
    masked.for_each_lacking(run, [&](Interval part) {
      if (part.start > reached) calls.uncalled.push_back({reached, part.start});
      calls.count += part.size();
      reached = part.end;
    });
  }
  if (reached < reference.size()) calls.uncalled.push_back({reached, reference.size()});
  calls.uncalled.shrink_to_fit();
  std::sort(calls.variants.begin(), calls.variants.end());
  keep_called(calls);
  return calls;
}

Calls rebased(Calls genome, std::span<const Variant> relative, std::string_view reference) {
  const std::vector<Variant> own = std::exchange(genome.variants, {});
  std::set_symmetric_difference(own.begin(), own.end(), relative.begin(), relative.end(),
                                back_inserter(genome.variants));
  // Where only the relative has a substitution, this genome has the reference's letter.
  for (Variant& variant : genome.variants) {
    if (!variant.is_substitution()) continue;
    const Position p = variant.position();
    const auto found = std::ranges::lower_bound(own, p, {}, &Variant::position);
    const bool has_own = found != own.end() && found->position() == p && found->is_substitution();
    variant = has_own ? *found : Variant::substitution(p, reference[p]);
  }
  genome.variants.erase(std::unique(genome.variants.begin(), genome.variants.end()),
                        genome.variants.end());
  keep_called(genome);
  return genome;
}

}  // namespace klcf
