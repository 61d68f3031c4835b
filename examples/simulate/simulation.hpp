// Random genomes and their descendants. A seed gives the same letters on every platform.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "core/base/system/hash.hpp"

namespace klcf::simulation {

inline constexpr std::string_view bases = "ACGT";
inline constexpr std::string_view amino_acids = "ACDEFGHIKLMNPQRSTVWY";

/// What happens between a genome and its descendant.
struct Evolution {
  double substitutions = 0;  ///< Per site, under the Jukes-Cantor model.
  double indels = 0;         ///< Per site. They are 3 letters long on average.
  std::size_t inversions = 0;
  double foreign = 0;  ///< The share that is replaced by unrelated islands.
};

class Simulator {
 public:
  explicit Simulator(std::uint64_t seed) : state_(scramble(seed)) {}

  /// From 0 to bound - 1.
  std::size_t below(std::size_t bound) { return scramble(state_ += 0x9E3779B97F4A7C15) % bound; }
  bool chance(double probability) {
    return static_cast<double>(below(std::size_t{1} << 53)) < probability * 0x1p53;
  }

  std::string letters(std::size_t size, std::string_view alphabet = bases);
  /// Random DNA, a twentieth of it in families of dispersed repeats, tandem repeats and poly-A.
  std::string genome_with_repeats(std::size_t size);
  /// Draws each letter afresh with this probability.
  std::string mutated(std::string text, double probability, std::string_view alphabet = bases);
  std::string evolved(std::string_view ancestor, const Evolution& evolution);

 private:
  std::uint64_t state_;
};

std::string reverse_complement(std::string_view dna);
std::string repeated(std::string_view unit, std::size_t size);

}  // namespace klcf::simulation
