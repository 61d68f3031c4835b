#include "tests/support/replay.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

void expect(bool holds, const char* fault) {
  if (!holds) throw std::logic_error(fault);
}

Position offset_of(const RecordSpan& span, const Genome& genome) {
  expect(span.record < genome.records().size() && span.start < span.end &&
             span.end <= genome.records()[span.record].length,
         "a span is empty or leaves its record");
  return genome.records()[span.record].offset + span.start;
}

void check_columns(std::span<const AlignedColumn> columns) {
  const auto is_gap = [](const AlignedColumn& column) {
    return column.first_letter == '-' || column.second_letter == '-';
  };
  expect(!is_gap(columns.front()) && !is_gap(columns.back()), "a block begins or ends with a gap");
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const AlignedColumn& column = columns[i];
    if (!is_gap(column)) {
      const bool same = column.first_letter == column.second_letter && column.first_letter != 'N';
      expect(same == (column.kind == CigarOperation::match), "an = or an X is wrong");
      continue;
    }
    std::size_t last = i;
    while (columns[last + 1].kind == column.kind) ++last;
    const auto letter =
        column.first_letter == '-' ? &AlignedColumn::second_letter : &AlignedColumn::first_letter;
    expect(i == 1 || is_gap(columns[i - 1]) || is_gap(columns[last + 1]) ||
               columns[i - 1].*letter != columns[last].*letter,
           "a gap could go further left");
    i = last;
  }
}

void check_alignment(const GenomeAlignment& alignment, const Genome& first, const Genome& second) {
  std::array used{std::vector<bool>(first.size()), std::vector<bool>(second.size())};
  const auto use = [&](std::size_t side, const RecordSpan& span) {
    const Position offset = offset_of(span, side == 0 ? first : second);
    for (Position p = offset; p < offset + (span.end - span.start); ++p) {
      expect(!used.at(side)[p], "a letter is in two blocks, or in one and unaligned");
      used.at(side)[p] = true;
    }
  };
  double matches = 0;
  double known = 0;
  std::size_t substitutions = 0;
  Position reached = 0;
  for (const AlignedBlock& block : alignment.blocks) {
    use(0, block.first);
    use(1, block.second);
    expect(std::exchange(reached, offset_of(block.first, first)) <= offset_of(block.first, first),
           "the blocks are out of order");
    const std::vector<AlignedColumn> columns = columns_of(block, first, second);
    expect(columns.size() == block.columns(), "the columns are miscounted");
    check_columns(columns);
    for (const AlignedColumn& column : columns) {
      if (column.first_letter == 'N' || column.second_letter == 'N') continue;
      ++known;
      matches += column.kind == CigarOperation::match ? 1 : 0;
      substitutions += column.kind == CigarOperation::mismatch ? 1 : 0;
    }
  }
  for (const std::size_t side : {0, 1}) {
    for (const RecordSpan& span : alignment.unaligned.at(side)) use(side, span);
  }
  const Identity& figures = alignment.identity;
  expect(
      known == 0 ? std::isnan(figures.ani) : std::abs(figures.ani - 100 * matches / known) < 1e-9,
      "ani is not the sum over the blocks");
  expect(figures.snps <= substitutions && static_cast<double>(figures.sites) <= known,
         "there are more snps or sites than the blocks have");
  expect(std::ranges::max(figures.aligned_fractions) <= 1 && figures.total_ani <= 100,
         "a share is above the whole");
}

}  // namespace

std::vector<AlignedColumn> columns_of(const AlignedBlock& block, const Genome& first,
                                      const Genome& second) {
  const Position first_start = offset_of(block.first, first);
  const Position second_start = offset_of(block.second, second);
  const bool reverse = block.strand == Strand::reverse;
  std::string ours = first.letters(first_start, block.first.end - block.first.start);
  if (reverse) ours = reverse_complement(ours);
  const std::string theirs = second.letters(second_start, block.second.end - block.second.start);
  std::vector<AlignedColumn> columns;
  Position i = 0;
  Position j = 0;
  for (const auto [kind, length] : block.cigar) {
    expect(length > 0 && (columns.empty() || columns.back().kind != kind),
           "an operation is empty or split");
    for (Position n = 0; n < length; ++n) {
      AlignedColumn& column = columns.emplace_back(AlignedColumn{
          kind, first_start + (reverse ? static_cast<Position>(ours.size()) - 1 - i : i),
          second_start + j, '-', '-'});
      if (kind != CigarOperation::deletion) column.first_letter = ours.at(i++);
      if (kind != CigarOperation::insertion) column.second_letter = theirs.at(j++);
    }
  }
  expect(i == ours.size() && j == theirs.size(), "a CIGAR falls short of its spans");
  return columns;
}

std::string fault_in(const GenomeAlignment& alignment, const Genome& first, const Genome& second) {
  try {
    check_alignment(alignment, first, second);
    return "";
  } catch (const std::logic_error& fault) {
    return fmt::format("{} against {}: {}", first.name(), second.name(), fault.what());
  }
}

}  // namespace klcf::test
