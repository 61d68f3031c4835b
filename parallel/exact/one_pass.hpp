#pragma once

#include <memory>

#include "core/exact/pass/pass.hpp"
#include "parallel/base/call.hpp"
#include "parallel/exact/pass_plan.hpp"

namespace klcf {

/// Runs a pass in tiles, for a pair that should keep `threads` busy by itself. The maxima are then
/// exact from one below the window's length. Returns null if repeats made it give up.
std::unique_ptr<Pass> run_pass(const Text& query, const PreparedTarget& target,
                               const PassPlan& plan, Ways ways, Call& call, unsigned threads,
                               const Meter& meter);

}  // namespace klcf
