#include "parallel/pair/prepared_target.hpp"

#include <algorithm>

#include "core/index/plan_cache.hpp"
#include "core/search/chance.hpp"

namespace klcf {

PreparedTarget::PreparedTarget(const Text& forward, const Options& options, const Workers& workers,
                               double queries)
    : target_(forward, options.strands, workers.as_for_each()),
      k_(static_cast<Position>(std::min<std::size_t>(options.mismatches, text().longest_record()))),
      engine_(options.engine),
      kernels_(kernels_for(options.isa)),
      queries_(queries),
      shape_(target_),
      agreement_(agreement(target_.composition())),
      sweep_cap_(chance_length(0.02)),
      common_length_(chance_length(40)),
      plane_bytes_(BitPlanes::bytes_for(target_, kernels_.vector_bytes, sweep_cap_)) {}

Position PreparedTarget::chance_length(double hits) const {
  return klcf::chance_length(k_, agreement_, text().size(), hits);
}

/// One table serves a fourfold range of counts.
const SeedPlans& PreparedTarget::plans(std::size_t windows) const {
  constexpr std::size_t fewest = 64;
  const std::size_t scale =
      std::min<std::size_t>(std::bit_width(windows / fewest / 2) / 2, plans_.size() - 1);
  return *plans_.at(scale).get(
      [&] { return cached_plans(shape_, k_, scale == 0 ? 1 : fewest << 2 * scale); });
}

const WordIndex& PreparedTarget::index(const Workers& workers) const {
  return index_.get(workers,
                    [&](const ForEach& for_each) { return WordIndex(text(), shape_, for_each); });
}

const RepeatedWords& PreparedTarget::repeated_words(const Workers& workers) const {
  const WordIndex& words = index(workers);
  return repeated_words_.get(workers, [&](const ForEach& for_each) {
    return find_repeated_words(kernels_, words, for_each);
  });
}

const BitPlanes& PreparedTarget::planes(const Workers& workers) const {
  return planes_.get(workers, [&](const ForEach& for_each) {
    return BitPlanes(target_, kernels_.vector_bytes, sweep_cap_, for_each);
  });
}

}  // namespace klcf
