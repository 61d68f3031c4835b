// Collections as people have them: species of strains, with repeats, accessory genes, mobile
// elements that cross species, and contigs.
#pragma once

#include <string>
#include <vector>

#include "examples/simulate/simulation.hpp"

namespace klcf::simulation {

using Contigs = std::vector<std::string>;

/// An assembly of a genome: cut at random, less up to `longest_gap` letters at each cut, shuffled,
/// and every other contig reversed.
Contigs draft(Simulator& random, std::string_view genome, std::size_t contigs,
              std::size_t longest_gap);

/// Changes this many different places, none of them an N.
std::string substituted(Simulator& random, std::string genome, std::size_t count);

class Species {
 public:
  /// Its genomes have about `size` letters.
  Species(std::uint64_t seed, std::size_t size);

  /// Two strains are up to `rate` substitutions a site apart.
  [[nodiscard]] Contigs strain(double rate);

 private:
  Simulator random_;
  std::string core_;
  std::vector<std::string> accessory_;
  std::vector<std::string> mobile_;  // The same for every species of this size.
};

}  // namespace klcf::simulation
