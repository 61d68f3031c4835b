#include "core/aligned/align/cigar.hpp"

#include <algorithm>

namespace klcf {
namespace {

bool same_letter(const DoubleStrand& dna, Position a, Position b) {
  const Letters first = dna.at(a);
  const Letters second = dna.at(b);
  return ((first.mismatches(second) | (first.unknown ^ second.unknown)) & 1U) == 0;
}

/// A gap moves left for as long as the letter that it takes in is the one that it lets go. Every
/// column then keeps its letters. Gaps that meet become one, and go on together.
Path with_gaps_left(const Path& path, const StrandPair& pair) {
  Path out;
  out.reserve(path.size());
  for (Hit hit : path) {
    while (!out.empty()) {
      Hit& last = out.back();
      const bool in_query = hit.start > last.end;
      if (in_query == (hit.target > last.target_end())) break;
      const Position least = out.size() == 1 ? 1 : 0;  // A block begins with a column.
      while (last.size() > least &&
             (in_query ? same_letter(pair.query, last.end - 1, hit.start - 1)
                       : same_letter(pair.target, last.target_end() - 1, hit.target - 1))) {
        --last.end;
        --hit.start;
        --hit.target;
      }
      if (last.size() > 0) break;
      out.pop_back();
    }
    out.push_back(hit);
  }
  return out;
}

/// The path's query is the second genome.
std::vector<CigarOperation> cigar_of(const Path& path, const StrandPair& pair) {
  std::vector<CigarOperation> cigar;
  const auto add = [&](CigarOperation::Kind kind, Position length) {
    if (length == 0) return;
    if (cigar.empty() || cigar.back().kind != kind) cigar.push_back({kind, 0});
    cigar.back().length += length;
  };
  for (std::size_t h = 0; h < path.size(); ++h) {
    const Hit& hit = path[h];
    if (h > 0) {
      add(CigarOperation::insertion, hit.target - path[h - 1].target_end());
      add(CigarOperation::deletion, hit.start - path[h - 1].end);
    }
    Position done = 0;
    for (Position first = 0; first < hit.size(); first += 64) {
      const Letters ours = pair.query.at(hit.start + first);
      const Letters theirs = pair.target.at(hit.target + first);
      const std::uint64_t unlike = ours.mismatches(theirs) | ours.unknown | theirs.unknown;
      for_each_bit(unlike & low_bits(hit.size() - first), [&](Position bit) {
        add(CigarOperation::match, first + bit - done);
        add(CigarOperation::mismatch, 1);
        done = first + bit + 1;
      });
    }
    add(CigarOperation::match, hit.size() - done);
  }
  return cigar;
}

RecordSpan span_in(const DoubleStrand& dna, Interval letters) {
  letters = dna.on_forward(letters);
  const std::uint32_t record = dna.record_index(letters.start);
  const Position offset = dna.bounds()[record];
  return {record, letters.start - offset, letters.end - offset};
}

std::vector<RecordSpan> uncovered_parts(const DoubleStrand& dna, const IntervalSet& covered) {
  std::vector<RecordSpan> parts;
  for (const Interval stretch : dna.stretches()) {
    covered.for_each_lacking(stretch, [&](Interval part) { parts.push_back(span_in(dna, part)); });
  }
  return parts;
}

/// The path's query is the second genome.
StrandPair along_second(const OrientedAlignment& aligned) {
  return aligned.is_swapped ? aligned.strands
                            : StrandPair{aligned.strands.target, aligned.strands.query};
}

AlignedBlock block_of(Alignment alignment, bool uniquely_aligned,
                      const OrientedAlignment& aligned) {
  const StrandPair pair = along_second(aligned);
  if (!aligned.is_swapped) exchange_roles(alignment.path, pair);
  return {span_in(pair.target, alignment.in_target()), span_in(pair.query, alignment.in_query()),
          pair.target.is_reverse(alignment.in_target().start) ? Strand::reverse : Strand::forward,
          cigar_of(with_gaps_left(alignment.path, pair), pair), uniquely_aligned};
}

}  // namespace

Position AlignedBlock::count(CigarOperation::Kind kind) const {
  Position total = 0;
  for (const CigarOperation& operation : cigar) {
    total += operation.kind == kind ? operation.length : 0;
  }
  return total;
}

Position AlignedBlock::columns() const {
  return second.end - second.start + count(CigarOperation::insertion);
}

std::string AlignedBlock::cigar_text() const {
  std::string text;
  for (const auto [kind, length] : cigar) {
    (text += std::to_string(length)) += static_cast<char>(kind);
  }
  return text;
}

GenomeAlignment spelt_out(OrientedAlignment&& aligned) {
  auto& [alignment, strands, swapped] = aligned;
  const auto [second, first] = along_second(aligned);
  GenomeAlignment result{
      .unaligned = {uncovered_parts(first, alignment.covered[swapped ? 1 : 0]),
                    uncovered_parts(second, alignment.covered[swapped ? 0 : 1])},
      .identity = identity_of(swapped ? alignment.sums.swapped() : alignment.sums)};
  result.blocks.reserve(alignment.blocks.size());
  for (OneToOneBlock& block : alignment.blocks) {
    result.blocks.push_back(block_of({std::move(block.path), {}}, block.uniquely_aligned, aligned));
  }
  std::ranges::sort(result.blocks, {}, [](const AlignedBlock& block) {
    return std::pair(block.first.record, block.first.start);
  });
  return result;
}

std::vector<DuplicatedBlock> duplicated_blocks(const OrientedAlignment& aligned) {
  const auto in_second = [&](const Alignment& alignment) {
    return aligned.is_swapped ? alignment.in_query()
                              : aligned.strands.target.on_forward(alignment.in_target());
  };
  std::vector<DuplicatedBlock> found;
  for (const OneToOneBlock& block : aligned.alignment.blocks) {
    if (block.uniquely_aligned || !block.unique_in[aligned.is_swapped ? 0 : 1]) continue;
    found.push_back({block_of({block.path, {}}, true, aligned), {}});
    for (const Alignment& copy : aligned.alignment.all) {
      if (overlap(in_second(copy), in_second(block)).size() == 0) continue;
      found.back().copies.push_back(block_of(copy, false, aligned));
    }
  }
  return found;
}

}  // namespace klcf
