#include "parallel/runtime/workers.hpp"

#include <algorithm>
#include <optional>

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include "core/system/machine.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// More threads than this only cost memory, and the system may refuse to start them.
unsigned most_threads() { return std::max(64U, 4 * Workers::available()); }

/// When a task throws, oneTBB cancels the loops in its sibling tasks, which then return unfinished.
/// Their callers must not take that for a result.
void check_finished(tbb::task_group_context& context) {
  if (context.is_group_execution_cancelled()) throw Cancelled();
}

}  // namespace

struct Workers::Arena {
  explicit Arena(unsigned threads) : arena(static_cast<int>(threads)) {
    if (static_cast<int>(threads) > tbb::info::default_concurrency()) {
      oversubscription.emplace(tbb::global_control::max_allowed_parallelism, threads);
    }
  }

  std::optional<tbb::global_control> oversubscription;
  tbb::task_arena arena;
};

Workers::Workers(unsigned threads)
    : count_(threads == 0 ? available() : std::min(threads, most_threads())) {}

Workers::~Workers() = default;

unsigned Workers::available() {
  static const unsigned cores = [] {
    const auto allowed = static_cast<unsigned>(tbb::info::default_concurrency());
    return std::min(allowed, cgroup_limits().cores.value_or(allowed));
  }();
  return cores;
}

void Workers::execute(const std::function<void()>& work) const {
  std::call_once(started_, [&] { arena_ = std::make_unique<Arena>(count_); });
  arena_->arena.execute([&] { tbb::this_task_arena::isolate(work); });
}

void Workers::spread(std::size_t count, const std::function<void(std::size_t)>& task) const {
  execute([&] {
    tbb::task_group_context context;
    tbb::parallel_for(std::size_t{0}, count, task, tbb::simple_partitioner(), context);
    check_finished(context);
  });
}

void Workers::in_turn(std::size_t count, std::size_t width,
                      const std::function<void(std::size_t)>& task) const {
  if (count <= 1 || width <= 1 || count_ == 1) {
    in_order(count, task);
    return;
  }
  std::size_t next = 0;
  const auto deal = [&](tbb::flow_control& control) {
    if (next == count) control.stop();
    return next++;
  };
  execute([&] {
    tbb::task_group_context context;
    tbb::parallel_pipeline(
        width,
        tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, deal) &
            tbb::make_filter<std::size_t, void>(tbb::filter_mode::parallel, task),
        context);
    check_finished(context);
  });
}

void Workers::collect(Goal& goal, Position shortest, std::size_t tiles,
                      const std::function<void(std::size_t, Findings&)>& tile) const {
  if (tiles <= 1 || count_ == 1) {
    Findings findings(goal, shortest);
    for (std::size_t i = 0; i < tiles; ++i) tile(i, findings);
    findings.hand_over();
    return;
  }
  tbb::enumerable_thread_specific<Findings> per_thread(Findings(goal, shortest));
  spread(tiles, [&](std::size_t i) { tile(i, per_thread.local()); });
  per_thread.combine_each([](Findings& findings) { findings.hand_over(); });
}

}  // namespace klcf
