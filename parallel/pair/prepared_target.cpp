#include "parallel/pair/prepared_target.hpp"

#include <algorithm>

#include "core/search/chance.hpp"

namespace klcf {

PreparedTarget::PreparedTarget(const Text& forward, const Options& options, const Kernels& kernels,
                               double queries)
    : target_(forward, options.strands),
      k_(static_cast<Position>(std::min<std::size_t>(options.mismatches, text().longest_record()))),
      engine_(options.engine),
      kernels_(kernels),
      queries_(queries),
      shape_(target_),
      agreement_(agreement(target_.composition())),
      sweep_cap_(chance_length(0.02)),
      plane_bytes_(BitPlanes::bytes_for(target_, kernels.vector_bytes, sweep_cap_)) {}

Position PreparedTarget::chance_length(double hits) const {
  return klcf::chance_length(k_, agreement_, text().size(), hits);
}

const WordIndex& PreparedTarget::index(const Workers& workers) const {
  return index_.get_from([&] { return WordIndex(text(), shape_, workers.as_for_each()); });
}

const BitPlanes& PreparedTarget::planes(const Workers& workers) const {
  return planes_.get_from(
      [&] { return BitPlanes(target_, kernels_.vector_bytes, sweep_cap_, workers.as_for_each()); });
}

}  // namespace klcf
