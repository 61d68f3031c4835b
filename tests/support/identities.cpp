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
           std::ranges::min(found.aligned_fractions) < thresholds.min_aligned_both ||
           (thresholds.max_snps && found.snps > thresholds.max_snps);
  });
  return all;
}

std::vector<Membership> plain_clusters(const std::vector<Genome>& genomes, const Identities& all,
                                       const ClusterOptions& wanted) {
  std::vector<std::size_t> order(genomes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return genomes[i].name(); });
  const auto is_kept = [&](std::size_t i) { return std::ranges::count(wanted.keep, i) > 0; };
  const auto quality_of = [&](std::size_t i) {
    return wanted.qualities.empty() ? Quality{} : wanted.qualities[i].value_or(Quality{-1e6, 1e6});
  };
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
    const auto [completeness, contamination] = quality_of(i);
    return std::tuple(
        is_kept(i),
        wanted.priorities.empty() ? completeness - 5 * contamination
                                  : wanted.priorities[i].value_or(-1e9),
        genomes[i].size() - std::ranges::count(genomes[i].letters(0, genomes[i].size()), 'N'));
  });
  std::erase_if(order, [&](std::size_t i) {
    return !is_kept(i) && (quality_of(i).completeness < wanted.min_completeness ||
                           quality_of(i).contamination > wanted.max_contamination.value_or(1e9));
  });
  const Identities links = passing(all, wanted.thresholds);
  const auto between = [&](std::size_t i, std::size_t j) {
    Identity found = i == j ? Identity{100, {1, 1}, 100} : all.at(std::minmax(i, j));
    if (i > j) std::ranges::reverse(found.aligned_fractions);
    return Membership{j, found};
  };
  std::vector<Membership> groups(genomes.size(), {no_genome, {.ani = -1, .jc = -1}});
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
    for (const std::size_t head : is_kept(i) ? std::vector<std::size_t>() : heads) {
      const auto fails = [&](std::size_t j) {
        return j != i && groups[j].representative == head && !links.contains(std::minmax(i, j));
      };
      if (fails(head) ||
          (wanted.linkage == Linkage::complete && std::ranges::any_of(order, fails))) {
        continue;
      }
      if (groups[i].representative == i || between(i, head).identity.ani > groups[i].identity.ani) {
        groups[i] = between(i, head);
      }
    }
    if (groups[i].representative == i) heads.push_back(i);
  }
  for (const std::size_t i : wanted.keep) groups[i] = between(i, i);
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
