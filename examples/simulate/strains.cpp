#include "examples/simulate/strains.hpp"

#include <algorithm>
#include <set>

namespace klcf::simulation {
namespace {

char other_than(Simulator& random, char base) {
  return bases[(bases.find(base) + 1 + random.below(3)) % 4];
}

/// Far quicker than Simulator::evolved, since it draws only where something happens.
std::string diverged(Simulator& random, std::string_view genome, double rate) {
  std::string text;
  text.reserve(genome.size() + genome.size() / 2);
  const auto events = static_cast<std::size_t>(rate * static_cast<double>(genome.size()));
  for (std::size_t left = events; left > 0 && genome.size() > 10; --left) {
    const std::size_t kept =
        std::min(random.below(2 * genome.size() / (left + 1) + 1), genome.size() - 10);
    text += genome.substr(0, kept);
    genome.remove_prefix(kept);
    const std::size_t kind = random.below(40);  // One event in twenty is an indel.
    if (kind == 0) text += random.letters(1 + random.below(6));
    if (kind > 1) text += other_than(random, genome.front());
    genome.remove_prefix(kind == 1 ? 1 + random.below(6) : std::min<std::size_t>(kind, 1));
  }
  return text += genome;
}

}  // namespace

Contigs draft(Simulator& random, std::string_view genome, std::size_t contigs,
              std::size_t longest_gap) {
  std::set<std::size_t> cuts{genome.size()};
  while (cuts.size() < contigs) cuts.insert(1 + random.below(genome.size()));
  Contigs pieces;
  std::size_t start = 0;
  for (const std::size_t cut : cuts) {
    if (start < cut) {
      const std::string_view piece = genome.substr(start, cut - start);
      pieces.emplace_back(random.chance(0.5) ? reverse_complement(piece) : piece);
      std::swap(pieces.back(), pieces[random.below(pieces.size())]);
    }
    start = std::max(start, cut + random.below(longest_gap + 1));
  }
  return pieces;
}

std::string substituted(Simulator& random, std::string genome, std::size_t count) {
  for (std::set<std::size_t> places; places.size() < count;) {
    const std::size_t p = random.below(genome.size());
    if (bases.find(genome[p]) == std::string_view::npos || !places.insert(p).second) continue;
    genome[p] = other_than(random, genome[p]);
  }
  return genome;
}

Species::Species(std::uint64_t seed, std::size_t size)
    : random_(seed),
      core_(random_.genome_with_repeats(size * 7 / 10 + random_.below(size / 3 + 1))) {
  const std::size_t island = std::min<std::size_t>(size / 40, 10'000) + 1;
  while (accessory_.size() * island < size / 4) accessory_.push_back(random_.letters(island));
  Simulator shared(size);
  while (mobile_.size() < 20) mobile_.push_back(shared.letters(island));
}

Contigs Species::strain(double rate) {
  constexpr std::size_t contig_size = 50'000;
  std::string genome;
  genome.reserve(2 * core_.size());
  const std::size_t part = core_.size() / accessory_.size() + 1;
  for (std::size_t i = 0; i < accessory_.size(); ++i) {
    genome.append(core_, std::min(i * part, core_.size()), part);
    if (random_.chance(0.5)) genome += accessory_[i];
  }
  genome = diverged(random_, genome, rate * static_cast<double>(1 + random_.below(10)) / 20);
  // A virus seldom has a mobile element, and a bacterium several.
  for (std::size_t i = random_.chance(0.2) ? 0 : 1; i <= core_.size() / 500'000; ++i) {
    genome.insert(random_.below(genome.size() + 1),
                  diverged(random_, mobile_[random_.below(mobile_.size())], 0.002));
  }
  return draft(random_, genome, 1 + genome.size() / contig_size, 200);
}

}  // namespace klcf::simulation
