#include <algorithm>
#include <limits>

#include "klcf/distances.hpp"

namespace klcf {
namespace {

std::size_t slot_of(std::size_t i, std::size_t j) {
  const auto [low, high] = std::minmax(i, j);
  return high * (high - 1) / 2 + low;
}

}  // namespace

DistanceMatrix::DistanceMatrix(std::vector<std::string> names, Metric metric)
    : names_(std::move(names)),
      metric_(metric),
      below_diagonal_(slot_of(0, size()), std::numeric_limits<double>::quiet_NaN()) {}

double DistanceMatrix::at(std::size_t i, std::size_t j) const {
  if (i == j) return metric_ == Metric::ani ? 100 : 0;
  return below_diagonal_.at(slot_of(i, j));
}

void DistanceMatrix::set(std::size_t i, std::size_t j, double value) {
  if (i != j) below_diagonal_.at(slot_of(i, j)) = value;
}

}  // namespace klcf
