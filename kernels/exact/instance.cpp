// Compiled once for each instruction set; see cmake/Kernels.cmake.
#include "kernels/exact/anchors.hpp"
#include "kernels/exact/bitslice.hpp"
#include "kernels/exact/bucket_search.hpp"
#include "kernels/exact/longest_endings.hpp"
#include "kernels/exact/queue_registers.hpp"
#include "kernels/exact/queue_rings.hpp"

namespace klcf::KLCF_BUILD {
namespace {

void scan_queues(const ScanTile& tile, Findings& findings) {
  const QueueCosts row(tile.pair.k, tile.diagonals.size(), Bytes::size);
  if (tile.pair.k <= max_register_k && row.registers < row.rings) {
    scan_register_queues(tile, findings);
  } else {
    scan_ring_queues(tile, findings);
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
    .queue = scan_queues,
    .endings = longest_endings,
    .bitslice = scan_bit_slices,
    .seed = search_buckets,
    .anchors = find_anchors,
    .align = &KLCF_ALIGN_TABLE,
    .pass = &KLCF_PASS_TABLE,
};

}  // namespace klcf::KLCF_BUILD
