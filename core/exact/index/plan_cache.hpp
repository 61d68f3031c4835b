#pragma once

#include <memory>

#include "core/exact/index/seed_plans.hpp"

namespace klcf {

/// Planning takes up to a millisecond, which is longer than the comparison of two viruses. Targets
/// of about the same size and composition get the same plans, so the recent ones are kept.
std::shared_ptr<const SeedPlans> cached_plans(WordShape shape, Position k, std::size_t windows);

}  // namespace klcf
