#include "core/align/prepared_genome.hpp"

#include <algorithm>
#include <numeric>

#include "core/align/alignment.hpp"

namespace klcf {

PreparedGenome::PreparedGenome(const Text& text, const AlignKernels& kernels)
    : dna_(text), table_(text.size()), repeated_before_(text.size() / repeat_block + 2) {
  kernels.index(dna_, table_, repeated_before_);
  std::exclusive_scan(repeated_before_.begin(), repeated_before_.end(), repeated_before_.begin(),
                      Position{0});
}

std::size_t PreparedGenome::bytes_for(Position size) {
  return DoubleStrand::bytes_for(size) + WordTable::bytes_for(size) +
         size / repeat_block * sizeof(Position) + sizeof(PreparedGenome);
}

Position PreparedGenome::repeated_letters(Interval span) const {
  const auto [start, end] = dna_.on_forward(span);
  const Position blocks =
      repeated_before_[divide_up(end, repeat_block)] - repeated_before_[start / repeat_block];
  return std::min(blocks * repeat_block, span.size());
}

}  // namespace klcf
