// Compiled once for each instruction set; see cmake/Kernels.cmake.
#include "kernels/align/extension.hpp"
#include "kernels/align/inversions.hpp"
#include "kernels/align/polish.hpp"
#include "kernels/align/seeds.hpp"

namespace klcf::KLCF_BUILD {

extern "C" constinit const AlignKernels KLCF_ALIGN_TABLE{
    .index = index_words,
    .seed = find_seed,
    .extend = extend,
    .polish = polish,
    .count = count_columns,
    .inversions = find_inversions,
};

}  // namespace klcf::KLCF_BUILD
