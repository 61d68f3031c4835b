#include "core/exact/index/plan_cache.hpp"

#include <cmath>
#include <map>
#include <mutex>
#include <tuple>

namespace klcf {
namespace {

/// To four binary digits. These figures only steer costs, so no answer depends on them.
double rounded(double value) {
  int exponent = 0;
  const double fraction = std::frexp(value, &exponent);
  return std::ldexp(std::floor(fraction * 16), exponent - 4);
}

}  // namespace

std::shared_ptr<const SeedPlans> cached_plans(WordShape shape, Position k, std::size_t windows) {
  constexpr std::size_t most_kept = 64;
  shape.size = static_cast<Position>(rounded(shape.size));
  for (double* agreement : {&shape.word_agreement, &shape.flank_agreement}) {
    *agreement = rounded(*agreement);
  }
  const std::tuple key(shape.layout.stride, shape.bits, shape.length, shape.size,
                       shape.word_agreement, shape.flank_agreement, k, windows);

  static std::mutex mutex;
  static std::map<decltype(key), std::shared_ptr<const SeedPlans>> kept;
  std::unique_lock lock(mutex);
  if (const auto found = kept.find(key); found != kept.end()) return found->second;
  lock.unlock();
  auto plans = std::make_shared<const SeedPlans>(shape, k, windows);
  lock.lock();
  if (kept.size() == most_kept) kept.clear();
  kept.emplace(key, plans);
  return plans;
}

}  // namespace klcf
