#include "core/exact/pass/seed_family.hpp"

#include <array>
#include <mutex>
#include <sstream>
#include <string>

#include "core/exact/pass/addresses.hpp"

namespace klcf {
namespace {

struct FamilyRow {
  Position k;
  Position length;
  const char* seeds;
};

constexpr FamilyRow family_rows[] = {
#include "core/exact/pass/seed_families.inc"
};

SeedFamily family_of(const FamilyRow& row) {
  SeedFamily family{row.k, row.length, {}};
  std::istringstream words(row.seeds);
  std::string shape;
  for (SpacedSeed seed; words >> shape >> std::hex >> seed.offsets; seed.shape = 0) {
    for (std::size_t c = 0; c < shape.size(); ++c) seed.shape |= (shape[c] == '#' ? 1U : 0U) << c;
    family.seeds.push_back(seed);
  }
  return family;
}

}  // namespace

bool SeedFamily::serves_a_pass() const {
  return std::ranges::all_of(seeds, [&](const SpacedSeed& seed) {
    // The windows of a context of one word must all start within one lead.
    return seed.placements() == seed.windows() &&
           seed.windows() <= (context_words(seed) == 1 ? lead_starts - 1 : most_pass_windows);
  });
}

// A run has one k, and parses only its rows.
std::span<const SeedFamily> seed_families(Position k) {
  static std::array<std::vector<SeedFamily>, SeedFamily::max_k + 1> families;
  static std::array<std::once_flag, SeedFamily::max_k + 1> parsed;
  if (k > SeedFamily::max_k) return {};
  std::call_once(parsed.at(k), [k] {
    for (const FamilyRow& row : family_rows) {
      if (row.k == k) families.at(k).push_back(family_of(row));
    }
  });
  return families.at(k);
}

std::vector<const SeedFamily*> pass_families(Position k) {
  std::vector<const SeedFamily*> families;
  for (const SeedFamily& family : seed_families(k)) {
    if (family.serves_a_pass()) families.push_back(&family);
  }
  return families;
}

}  // namespace klcf
