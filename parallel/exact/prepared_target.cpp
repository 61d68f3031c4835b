#include "parallel/exact/prepared_target.hpp"

#include <algorithm>

#include "core/base/system/machine.hpp"
#include "core/exact/index/plan_cache.hpp"
#include "core/exact/search/chance.hpp"

namespace klcf {

PreparedTarget::PreparedTarget(SharedTarget target, const Options& options, double queries,
                               IndexLayout layout)
    : target_(std::move(target)),
      k_(static_cast<Position>(std::min<std::size_t>(options.mismatches, text().longest_record()))),
      engine_(options.engine),
      kernels_(kernels_for(options.isa)),
      queries_(queries),
      shape_(*target_, layout),
      agreement_(agreement(target_->composition())),
      scan_cap_(chance_length(0.02)),
      common_length_(chance_length(40)),
      plane_bytes_(BitPlanes::bytes_for(*target_, kernels_.vector_bytes, scan_cap_)) {}

PreparedTarget::PreparedTarget(const PreparedTarget& other, Position k)
    : PreparedTarget(other.target_,
                     {.mismatches = k, .engine = other.engine_, .isa = other.kernels_.isa},
                     other.queries_, other.shape_.layout) {
  index_ = other.index_;
}

IndexLayout PreparedTarget::layout_for(std::size_t size, std::size_t k, std::size_t shortest) {
  if (size < IndexLayout::large_from) return {};
  // What a piece has beyond a word goes half to the stride, and half to windows that share probes.
  constexpr std::size_t word = 12;
  const std::size_t pieces = std::min<std::size_t>(k, SeedPlans::max_pieces - 1) + 1;
  const std::size_t spare = std::max(shortest / pieces, word) - word;
  const std::size_t stride = std::min<std::size_t>(
      {1 + spare / 2, IndexLayout::widest_stride, SeedPlans::max_pieces / pieces});
  // Long windows take one round, so slices cost them little. Short ones build each again and again.
  const std::size_t bytes = IndexLayout::entry_bytes * size / stride;
  const std::size_t modest = std::max(size * 5 / 4, std::size_t{512} << 20);
  const std::size_t room = stride > 1 ? std::min(memory_limit() / 4, modest)
                                      : memory_limit() / (bytes <= memory_limit() / 2 ? 2 : 4);
  return {static_cast<Position>(stride), static_cast<Position>(divide_up(bytes, room))};
}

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

void PreparedTarget::for_each_index(const Workers& workers,
                                    const std::function<void(const WordIndex&)>& use) const {
  if (shape_.layout.slices == 1) {
    return use(index_->get(
        workers, [&](const ForEach& for_each) { return WordIndex(text(), shape_, for_each); }));
  }
  for (Position slice = 0; slice < shape_.layout.slices; ++slice) {
    use(WordIndex(text(), shape_, workers.as_for_each(), slice));
  }
}

const BitPlanes& PreparedTarget::planes(const Workers& workers) const {
  return planes_.get(workers, [&](const ForEach& for_each) {
    return BitPlanes(*target_, kernels_.vector_bytes, scan_cap_, for_each);
  });
}

const BasePlanes& PreparedTarget::base_planes(const Workers& workers) const {
  return base_planes_.get(workers, [&](const ForEach& for_each) {
    return BasePlanes(text(), std::uint64_t{1} << 32U, for_each);
  });
}

std::span<const JoinModel::Round> PreparedTarget::join_rounds() const {
  constexpr Position smallest = 50'000;  // A scan of less is always quicker.
  const bool is_wanted =
      engine_ == Engine::join || (engine() == Engine::automatic && text().size() >= smallest);
  if (!is_wanted || text().alphabet() != Alphabet::dna || text().size() > max_pass_size) return {};
  return join_rounds_.get([&] {
    return JoinModel(text().size(), costs::uneven_agreement * agreement_, kernels_).rounds(k_);
  });
}

}  // namespace klcf
