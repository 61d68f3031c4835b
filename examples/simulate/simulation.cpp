#include "examples/simulate/simulation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace klcf::simulation {

std::string Simulator::letters(std::size_t size, std::string_view alphabet) {
  std::string text(size, '\0');
  for (char& letter : text) letter = alphabet[below(alphabet.size())];
  return text;
}

std::string Simulator::genome_with_repeats(std::size_t size) {
  std::string genome = letters(size);
  const auto plant = [&](const std::string& piece) {
    if (piece.size() < size) genome.replace(below(size - piece.size()), piece.size(), piece);
  };
  constexpr std::size_t family_size = 30;
  for (std::size_t family = 0; family <= size / 1'000'000; ++family) {
    const std::string element = letters(std::min<std::size_t>(1500, size / 600));
    for (std::size_t copy = 0; copy < family_size; ++copy) plant(mutated(element, 0.05));
    const std::string unit = letters(2 + below(60));
    plant(repeated(unit, element.size() * 2));
    plant(std::string(element.size() / 3, 'A'));
  }
  return genome;
}

std::string Simulator::mutated(std::string text, double probability, std::string_view alphabet) {
  for (char& letter : text) {
    if (chance(probability)) letter = alphabet[below(alphabet.size())];
  }
  return text;
}

std::string Simulator::evolved(std::string_view ancestor, const Evolution& evolution) {
  const std::string changed =
      mutated(std::string(ancestor), -std::expm1(-evolution.substitutions * 4 / 3));
  std::string text;
  for (std::size_t i = 0; i < changed.size(); ++i) {
    text += changed[i];
    if (!chance(evolution.indels)) continue;
    std::size_t length = 1;
    while (chance(2.0 / 3)) ++length;
    if (chance(0.5)) {
      text += letters(length);
    } else {
      i += length;
    }
  }
  for (std::size_t i = 0; i < evolution.inversions; ++i) {
    const std::size_t start = below(text.size());
    const std::string piece = text.substr(start, below(text.size() / 10 + 1));
    text.replace(start, piece.size(), reverse_complement(piece));
  }
  constexpr std::size_t islands = 4;  // One in each quarter.
  const std::size_t quarter = text.size() / islands;
  const auto island = static_cast<std::size_t>(evolution.foreign * static_cast<double>(quarter));
  for (std::size_t i = 0; i < islands && island > 0; ++i) {
    const std::size_t start = i * quarter + below(quarter - island + 1);
    text.replace(start, island, letters(island));
  }
  return text;
}

std::string reverse_complement(std::string_view dna) {
  std::string text(dna.rbegin(), dna.rend());
  std::array<char, 256> complements{};
  std::iota(complements.begin(), complements.end(), 0);
  for (std::size_t code = 0; code < bases.size(); ++code) {
    complements[bases[code]] = bases[3 - code];
  }
  for (char& letter : text) letter = complements[static_cast<unsigned char>(letter)];
  return text;
}

std::string repeated(std::string_view unit, std::size_t size) {
  std::string text;
  while (text.size() < size) text += unit;
  text.resize(size);
  return text;
}

}  // namespace klcf::simulation
