#include "core/aligned/snps/calls.hpp"

#include <algorithm>
#include <utility>

#include "core/aligned/snps/differences.hpp"
#include "core/base/system/hash.hpp"

namespace klcf {
namespace {

char letter_at(const DoubleStrand& dna, Position p) {
  const auto [planes, unknown] = dna.at(p);
  const auto base = static_cast<Code>((planes.low & 1U) | (planes.high & 1U) << 1U);
  return (unknown & 1U) != 0 ? 'N' : letter_of(base, Alphabet::dna);
}

void keep_called(Calls& calls) {
  CallCursor cursor(calls.uncalled);
  std::erase_if(calls.variants,
                [&](Variant variant) { return !cursor.has_call(variant.position()); });
  calls.variants.shrink_to_fit();
}

/// Gathers what some blocks say of the reference.
class BlockReader {
 public:
  BlockReader(const DoubleStrand& genome, const DoubleStrand& reference, Position trim_ends)
      : genome_(genome), reference_(reference), trim_ends_(trim_ends) {}

  void read(const AlignedBlock& block) {
    const Position offset = genome_.bounds()[block.first.record];
    Position ours = block.strand == Strand::forward ? offset + block.first.start
                                                    : genome_.mirror(offset + block.first.end);
    Position p = reference_.bounds()[block.second.record] + block.second.start;
    const Position size = block.second.end - block.second.start;
    if (size <= 2 * std::size_t{trim_ends_}) return;
    inner_ = {p + trim_ends_, p + size - trim_ends_};
    for (const auto [kind, length] : block.cigar) {
      if (kind == CigarOperation::match) call({p, p + length});
      if (kind == CigarOperation::deletion) {
        calls_.variants.push_back(Variant::deletion({p, p + length}));
      }
      for (Position i = 0; kind == CigarOperation::mismatch && i < length; ++i) {
        read_mismatch(ours + i, p + i);
      }
      if (kind == CigarOperation::insertion) {
        std::uint64_t hash = 0;
        for (Position i = 0; i < length; ++i) hash = scramble(hash + letter_at(genome_, ours + i));
        calls_.variants.push_back(Variant::insertion(p, static_cast<std::uint32_t>(hash)));
      }
      ours += kind == CigarOperation::deletion ? 0 : length;
      p += kind == CigarOperation::insertion ? 0 : length;
    }
  }

  /// Neither set has calls.
  Calls finish(const IntervalSet& masked = {}, const IntervalSet& doubtful = {}) && {
    std::ranges::sort(called_, {}, &Interval::start);
    Position reached = 0;
    const auto keep = [&](Interval part) {
      if (part.start > reached) calls_.uncalled.push_back({reached, part.start});
      calls_.count += part.size();
      reached = part.end;
    };
    for (const Interval run : called_) {
      masked.for_each_lacking(run, [&](Interval part) { doubtful.for_each_lacking(part, keep); });
    }
    if (reached < reference_.size()) calls_.uncalled.push_back({reached, reference_.size()});
    calls_.uncalled.shrink_to_fit();
    std::sort(calls_.variants.begin(), calls_.variants.end());
    keep_called(calls_);
    std::ranges::sort(calls_.codes, {}, &TwoBases::position);
    return std::move(calls_);
  }

 private:
  void call(Interval run) {
    run = overlap(run, inner_);
    if (run.size() == 0) return;
    if (called_.empty() || called_.back().end != run.start) return called_.push_back(run);
    called_.back().end = run.end;
  }

  void read_mismatch(Position ours, Position p) {
    if (const char letter = letter_at(genome_, ours); letter != 'N') {
      call({p, p + 1});
      return calls_.variants.push_back(Variant::substitution(p, letter));
    }
    for (const Ambiguity code :
         within(genome_.ambiguities(), genome_.on_forward({ours, ours + 1}))) {
      const std::string_view bases = two_bases_of(code.letter);
      if (bases.empty() || !inner_.contains(p)) continue;
      const auto on_reference = [&](char base) {
        return genome_.is_reverse(ours) ? "TGCA"[std::string_view("ACGT").find(base)] : base;
      };
      calls_.codes.push_back({p, {on_reference(bases[0]), on_reference(bases[1])}});
    }
  }

  const DoubleStrand& genome_;
  const DoubleStrand& reference_;
  Position trim_ends_;
  Interval inner_{};  // Of the block under way.
  std::vector<Interval> called_;
  Calls calls_;
};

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

Calls calls_of(std::span<const AlignedBlock> blocks, std::span<const DuplicatedBlock> duplicated,
               const DoubleStrand& genome, const Callable& callable) {
  BlockReader reader(genome, callable.reference, callable.trim_ends);
  for (const AlignedBlock& block : blocks) {
    if (block.beyond_doubt) reader.read(block);
  }
  const auto alone = [&](const AlignedBlock& block) {
    BlockReader own(genome, callable.reference, 0);
    own.read(block);
    return std::move(own).finish();
  };
  IntervalSet doubtful;
  for (const auto& [block, copies] : duplicated) {
    reader.read(block);
    const Calls chosen = alone(block);
    for (const AlignedBlock& copy : copies) {
      for_each_difference(chosen.view(), alone(copy).view(), [&](Variant variant) {
        if (variant.is_substitution()) doubtful.add(variant.letters());
        return true;
      });
    }
  }
  return std::move(reader).finish(callable.masked, doubtful);
}

Calls rebased(Calls genome, std::span<const Variant> relative, const DoubleStrand& reference) {
  const std::vector<Variant> own = std::exchange(genome.variants, {});
  std::set_symmetric_difference(own.begin(), own.end(), relative.begin(), relative.end(),
                                back_inserter(genome.variants));
  // Where only the relative has a substitution, this genome has the reference's letter.
  for (Variant& variant : genome.variants) {
    if (!variant.is_substitution()) continue;
    const Position p = variant.position();
    const auto found = std::ranges::lower_bound(own, p, {}, &Variant::position);
    const bool has_own = found != own.end() && found->position() == p && found->is_substitution();
    variant = has_own ? *found : Variant::substitution(p, letter_at(reference, p));
  }
  genome.variants.erase(std::unique(genome.variants.begin(), genome.variants.end()),
                        genome.variants.end());
  keep_called(genome);
  return genome;
}

}  // namespace klcf
