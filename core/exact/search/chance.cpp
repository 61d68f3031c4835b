#include "core/exact/search/chance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

namespace klcf {

double agreement(const Histogram& composition, Code mask) {
  // The mask keeps the low bits, so the upper half of the counts folds onto the lower.
  Histogram classes = composition;
  for (std::size_t half = classes.size() / 2; half > mask; half /= 2) {
    for (std::size_t code = 0; code < half; ++code) classes[code] += classes[half + code];
  }
  std::uint64_t sum = 0;
  std::uint64_t squares = 0;
  for (const std::uint64_t count : std::span(classes).first(mask + 1U)) {
    sum += count;
    squares += count * count;
  }
  const auto total = static_cast<double>(sum);
  // A text of nearly one letter says little about the queries that it will meet.
  constexpr double highest = 0.8;
  return total == 0 ? highest : std::min(static_cast<double>(squares) / (total * total), highest);
}

double chance_of_match(Position length, Position k, double agree) {
  if (k >= length) return 1;
  // The terms are kept over exp(scale), since a long window's are beyond the range of a double.
  constexpr double huge = 1e200;
  double scale = length * std::log(agree);
  double term = 1;
  double sum = term;
  for (Position i = 0; i < k; ++i) {
    term *= (length - i) * (1 - agree) / ((i + 1) * agree);
    sum += term;
    if (sum < huge) continue;
    scale += std::log(huge);
    term /= huge;
    sum /= huge;
  }
  return std::exp(scale + std::log(sum));
}

Position chance_length(Position k, double agree, double places, double hits) {
  // Walks the binomial term for exactly k mismatches down from its peak. Past the peak the terms
  // for fewer mismatches add a geometric series to it.
  double length = std::floor(k / (1 - agree));
  double term = 1 / std::sqrt(1 + 2 * std::numbers::pi * k * agree);
  while (length < static_cast<double>(max_genome_size)) {
    length += 1;
    term *= agree * length / (length - k);
    const double ratio = k * agree / ((length - k + 1) * (1 - agree));
    if (places * std::min(term / (1 - ratio), 1.0) <= hits) break;
  }
  return static_cast<Position>(std::min(length, static_cast<double>(max_genome_size)));
}

}  // namespace klcf
