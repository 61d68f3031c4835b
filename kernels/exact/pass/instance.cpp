// Compiled once for each instruction set; see cmake/Kernels.cmake.

#include "kernels/exact/pass/join_leads.hpp"
#include "kernels/exact/pass/sweep.hpp"

namespace klcf::KLCF_BUILD {

extern "C" constinit const PassKernels KLCF_PASS_TABLE{
    .sweep = sweep_tile, .join = join_tile, .join_probes = join_probes};

}  // namespace klcf::KLCF_BUILD
