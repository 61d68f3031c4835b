#include "core/pass/seed_family.hpp"

#include <sstream>
#include <string>

namespace klcf {
namespace {

struct FamilyRow {
  Position k;
  Position length;
  const char* seeds;
};

constexpr FamilyRow family_rows[] = {
#include "core/pass/seed_families.inc"
};

SeedFamily family_of(const FamilyRow& row) {
  SeedFamily family{row.k, row.length, {}};
  std::istringstream words(row.seeds);
  std::string shape;
  for (SpacedSeed seed; words >> shape >> seed.first >> seed.last; seed.shape = 0) {
    for (std::size_t c = 0; c < shape.size(); ++c) seed.shape |= (shape[c] == '#' ? 1U : 0U) << c;
    family.seeds.push_back(seed);
  }
  return family;
}

}  // namespace

std::span<const SeedFamily> seed_families() {
  static const std::vector<SeedFamily> families = [] {
    std::vector<SeedFamily> all;
    for (const FamilyRow& row : family_rows) all.push_back(family_of(row));
    return all;
  }();
  return families;
}

std::span<const SeedFamily> seed_families(Position k) {
  const std::span<const SeedFamily> all = seed_families();
  return {std::ranges::lower_bound(all, k, {}, &SeedFamily::k),
          std::ranges::upper_bound(all, k, {}, &SeedFamily::k)};
}

}  // namespace klcf
