#include "core/aligned/align/prepared_genome.hpp"

#include <numeric>

#include "core/aligned/align/alignment.hpp"

namespace klcf {
namespace {

bool is_small(Position size) { return size < aligner_parameters.small_below; }

unsigned first_tests(Position size) {
  return is_small(size) ? aligner_parameters.small_tests : aligner_parameters.sparse_tests;
}

}  // namespace

PreparedGenome::PreparedGenome(std::shared_ptr<const DoubleStrand> dna, const AlignKernels& kernels)
    : dna_(std::move(dna)),
      kernels_(kernels),
      table_(dna_->size(), first_tests(dna_->size())),
      repeated_before_(dna_->size() / repeat_block + 2) {
  kernels.index(*dna_, table_, repeated_before_);
  std::exclusive_scan(repeated_before_.begin(), repeated_before_.end(), repeated_before_.begin(),
                      Position{0});
}

std::size_t PreparedGenome::bytes_for(Position size) {
  return DoubleStrand::bytes_for(size) + WordTable::bytes_for(size, first_tests(size)) +
         (is_small(size) ? 0 : WordTable::bytes_for(size, aligner_parameters.dense_tests)) +
         size / repeat_block * sizeof(Position) + sizeof(PreparedGenome);
}

const WordTable& PreparedGenome::table(Seeding seeding) const {
  if (seeding == Seeding::sparse || is_small(dna_->size())) return table_;
  const std::scoped_lock lock(mutex_);
  if (!dense_) {
    auto made = std::make_unique<WordTable>(dna_->size(), aligner_parameters.dense_tests);
    kernels_.index(*dna_, *made, {});
    dense_ = std::move(made);
  }
  return *dense_;
}

Position PreparedGenome::repeated_letters(Interval span) const {
  const auto [start, end] = dna_->on_forward(span);
  const Position blocks =
      repeated_before_[divide_up(end, repeat_block)] - repeated_before_[start / repeat_block];
  return std::min(blocks * repeat_block, span.size());
}

Interval PreparedGenome::first_repeat(Interval span) const {
  const auto before = repeated_before_.begin();
  const auto end = before + divide_up(span.end, repeat_block) + 1;
  const auto first =
      std::upper_bound(before + span.start / repeat_block, end, before[span.start / repeat_block]) -
      1;
  const auto last = std::min(std::adjacent_find(first, end), end - 1);
  const auto letter = [&](auto block) {
    return std::clamp(static_cast<Position>(block - before) * repeat_block, span.start, span.end);
  };
  return {letter(first), letter(last)};
}

bool PreparedGenome::looks_like_reads() const {
  // An assembly has some long contigs, and few of its letters twice.
  constexpr std::size_t many_records = 50;
  constexpr Position longest_short_read = 600;
  const std::span bounds = dna_->bounds();
  const auto is_long = [](Position start, Position end) {
    return end - start > longest_short_read;
  };
  return bounds.size() > many_records &&
         (std::ranges::adjacent_find(bounds, is_long) == bounds.end() ||
          repeated_letters({0, dna_->size()}) > dna_->size() / 10 * 9);
}

}  // namespace klcf
