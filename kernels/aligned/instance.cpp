// Compiled once for each instruction set; see cmake/Kernels.cmake.
#include "kernels/aligned/extension.hpp"
#include "kernels/aligned/inversions.hpp"
#include "kernels/aligned/polish.hpp"
#include "kernels/aligned/seeds.hpp"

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
