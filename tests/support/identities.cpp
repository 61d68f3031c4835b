#include "tests/support/identities.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "tests/support/reference.hpp"

namespace klcf::test {

IdentitySink into(Identities& identities) {
  return [&](std::size_t i, std::size_t j, Identity found) {
    if (i >= j || (!identities.empty() && identities.rbegin()->first >= std::pair(i, j))) {
      throw std::logic_error("the pairs are out of order");
    }
    if (std::isnan(found.ani)) found.ani = found.jc = -1;
    identities[{i, j}] = found;
  };
}

Identities identities_of(const Collection& collection, const AniOptions& wanted,
                         const Options& options) {
  Identities identities;
  for_each_identity(collection, into(identities), options, wanted);
  return identities;
}

Identities passing(Identities all, const Thresholds& thresholds) {
  std::erase_if(all, [&](const auto& row) {
    const Identity& found = row.second;
    return found.ani < 0 || found.ani < thresholds.min_ani ||
           found.total_ani < thresholds.min_total_ani ||
           std::ranges::max(found.aligned_fractions) < thresholds.min_aligned ||
           (thresholds.max_snps && found.snps > thresholds.max_snps);
  });
  return all;
}

std::vector<Membership> plain_clusters(const std::vector<Genome>& genomes, const Identities& all,
                                       const ClusterOptions& wanted) {
  std::vector<std::size_t> order(genomes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return genomes[i].name(); });
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
    return std::pair(wanted.priorities.empty() ? 0 : wanted.priorities[i].value_or(-1e9),
                     genomes[i].size());
  });
  const Identities links = passing(all, wanted.thresholds);
  const auto between = [&](std::size_t i, std::size_t j) {
    Identity found = i == j ? Identity{100, {1, 1}, 100} : all.at(std::minmax(i, j));
    if (i > j) std::ranges::reverse(found.aligned_fractions);
    return Membership{j, found};
  };
  std::vector<Membership> groups(genomes.size(), {genomes.size()});
  std::vector<std::size_t> heads;
  for (const std::size_t i : order) {
    if (groups[i].representative < genomes.size()) continue;
    groups[i] = between(i, i);
    if (wanted.linkage == Linkage::single) {
      for (std::vector<std::size_t> open{i}; !open.empty();) {
        const std::size_t from = open.back();
        open.pop_back();
        for (const std::size_t j : order) {
          if (groups[j].representative < genomes.size() || !links.contains(std::minmax(from, j))) {
            continue;
          }
          groups[j] = between(j, i);
          open.push_back(j);
        }
      }
      continue;
    }
    for (const std::size_t head : heads) {
      if (!links.contains(std::minmax(i, head))) continue;
      if (groups[i].representative == i || between(i, head).identity.ani > groups[i].identity.ani) {
        groups[i] = between(i, head);
      }
    }
    if (groups[i].representative == i) heads.push_back(i);
  }
  return groups;
}

std::vector<Genome> strains(std::uint64_t seed, std::size_t count, std::size_t species,
                            std::size_t size, double rate) {
  std::vector<simulation::Species> kinds;
  while (kinds.size() < species) kinds.emplace_back(1000 * seed + kinds.size(), size);
  std::vector<Genome> genomes;
  while (genomes.size() < count) {
    genomes.push_back(genome_of(kinds[genomes.size() % species].strain(rate), Alphabet::dna,
                                "g" + std::to_string(genomes.size())));
  }
  return genomes;
}

}  // namespace klcf::test
