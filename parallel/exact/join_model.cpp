#include "parallel/exact/join_model.hpp"

#include <array>
#include <cmath>

#include "core/exact/search/chance.hpp"
#include "kernels/exact/pass/pass_kernels.hpp"

namespace klcf {
namespace {

double tiles_of(Position prefix) { return 1U << 2 * prefix; }

double listed_cost(std::size_t words) {
  return costs::join_listed + costs::listed_word * static_cast<double>(words - 1);
}

}  // namespace

double operation_cost(const Kernels& kernels) {
  return costs::pass_operation * (kernels.isa == Isa::avx512 ? 1 : costs::narrow_operation);
}

double handling_factor(const Kernels& kernels) {
  return kernels.isa == Isa::avx512 ? 1 : costs::narrow_handling;
}

double first_share(Position length, Position k, double agreement) {
  return std::max(1 - agreement - static_cast<double>(k) / length, 0.1);
}

JoinModel::JoinModel(double target_size, double agreement, const Kernels& kernels)
    : size_(target_size),
      agreement_(agreement),
      lanes_(8.0 * kernels.vector_bytes),
      operation_(operation_cost(kernels)),
      handling_(handling_factor(kernels)),
      is_wide_(kernels.isa == Isa::avx512) {}

// Each letter more makes a tile's entries four times as few, and the scans of the texts four times
// as many. Those are dear without AVX-512, so there a tile may outgrow a core's own cache.
Position JoinModel::prefix_letters(const SeedFamily& family, double entries) const {
  const std::array<double, JoinTile::most_prefix_letters> most_entries{2e4, 4e4, 6e4,
                                                                       is_wide_ ? 1e5 : 3e5};
  Position prefix = 0;
  while (prefix < std::min(family.weight(), JoinTile::most_prefix_letters) &&
         (size_ + entries) / tiles_of(prefix) > most_entries.at(prefix)) {
    ++prefix;
  }
  return prefix;
}

double JoinModel::tile_bytes(const SeedFamily& family, double entries, Position prefix) const {
  constexpr double slack = 4;  // For blocks that are not full, and a skewed composition.
  const auto words = static_cast<double>(family.context_words(family.seeds.front()));
  return slack * (sizeof(Address) + 8 * words) * (size_ + entries) / tiles_of(prefix);
}

double JoinModel::entry(std::size_t words, Position prefix) const {
  const double sorting =
      costs::join_entry.at(size_ < 1e6) + costs::join_word * static_cast<double>(words - 1);
  return sorting * handling_ +
         tiles_of(prefix) * prefix * costs::prefix_letter * operation_ / lanes_;
}

double JoinModel::bucket(const SeedFamily& family) const {
  return size_ * std::pow(agreement_, family.weight());
}

double JoinModel::pass(const SeedFamily& family, double query_size, Position prefix,
                       double repeated) const {
  const Position free = family.length - family.weight();
  // The larger side of a bucket fills the lanes, and its last vector is half empty.
  const double larger = bucket(family) * std::max(query_size / size_, 1.0);
  const double tests = std::min(query_size, size_) * std::max(1.0, larger / lanes_ + 0.4);
  const double passing = query_size * bucket(family) * chance_of_match(free, family.k, agreement_);
  const double fresh = first_share(family.length, family.k, agreement_);
  double cost = 0;
  for (const SpacedSeed& seed : family.seeds) {
    const double further = seed.placements() - 1;
    const std::size_t words = family.context_words(seed);
    cost += tiles_of(prefix) * costs::join_tile + (query_size + size_) * entry(words, prefix) +
            tests * operation_ *
                (costs::join_row + costs::join_column * free + costs::join_placement * further) +
            (passing * (1 + further * fresh) + repeated) * listed_cost(words) * handling_;
  }
  return cost;
}

std::vector<JoinModel::Round> JoinModel::rounds(Position k) const {
  constexpr double most_bytes = 32 << 20;
  std::vector<Round> all;
  for (const SeedFamily& family : seed_families(k)) {
    const Position prefix = prefix_letters(family, 0);
    if (tile_bytes(family, 0, prefix) > most_bytes) continue;
    const Position free = family.length - family.weight();
    const double tests = std::max(1.0, bucket(family) / lanes_ + 0.5);
    const double passing = bucket(family) * chance_of_match(free, k, agreement_);
    const double leads = size_ * chance_of_match(family.length, k, agreement_);
    Round& round = all.emplace_back(
        Round{&family, 0, costs::probe + leads * costs::probe_lead.at(size_ < 1e6)});
    const double testing = tests * operation_ * (costs::join_row + costs::join_column * free);
    for (const SpacedSeed& seed : family.seeds) {
      const std::size_t words = family.context_words(seed);
      round.sorting += tiles_of(prefix) * costs::join_tile + size_ * entry(words, prefix);
      // A probe has a word of the planes to itself, which every tile scans.
      round.probe +=
          64 * (entry(words, prefix) - entry(words, 0)) +
          seed.placements() * (entry(words, 0) + testing + passing * costs::probe_listed);
    }
  }
  return all;
}

}  // namespace klcf
