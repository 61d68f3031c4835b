// Compiled once for each instruction set; see cmake/Kernels.cmake.
#include "kernels/exact/anchors.hpp"
#include "kernels/exact/bitslice.hpp"
#include "kernels/exact/bucket_search.hpp"
#include "kernels/exact/queue_maxima.hpp"
#include "kernels/exact/queue_registers.hpp"
#include "kernels/exact/queue_rings.hpp"

namespace klcf::KLCF_BUILD {
namespace {

void sweep_queues(const SweepTile& tile, Findings& findings) {
  const QueueCosts row(tile.pair.k, tile.diagonals.size(), Bytes::size);
  if (tile.pair.k <= max_register_k && row.registers < row.rings) {
    sweep_register_queues(tile, findings);
  } else {
    sweep_ring_queues(tile, findings);
  }
}

}  // namespace

extern "C" const AlignKernels KLCF_ALIGN_TABLE;
extern "C" const PassKernels KLCF_PASS_TABLE;

extern "C" constinit const Kernels KLCF_TABLE{
    .isa = isa,
    .name = KLCF_BUILD_NAME,
    .vector_bytes = Bytes::size,
    .max_register_k = max_register_k,
    .queue = sweep_queues,
    .maxima = sweep_maxima,
    .bitslice = sweep_bit_slices,
    .seed = search_buckets,
    .anchors = find_anchors,
    .align = &KLCF_ALIGN_TABLE,
    .pass = &KLCF_PASS_TABLE,
};

}  // namespace klcf::KLCF_BUILD
