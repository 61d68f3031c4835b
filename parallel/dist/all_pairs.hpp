#pragma once

#include "core/storage/store/store.hpp"
#include "parallel/dist/job.hpp"

namespace klcf {

/// Gives all the job's pairs to the sink, and computes those that the store, if any, lacks.
void compare_all(Job& job, Store* store, const DistanceSink& sink, Replicates* replicates);

}  // namespace klcf
