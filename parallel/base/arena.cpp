#include "parallel/base/arena.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <pthread.h>
#ifdef KLCF_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace klcf {
namespace {

std::atomic<bool> pool_is_lost = false;

/// How many of `count` more threads the system would start. oneTBB ends the process if it cannot
/// start one, as under a limit on processes, so they are tried here first.
unsigned startable(unsigned count) {
  constexpr unsigned for_others = 2;  // A store's writer, and one that the kernel has yet to reap.
  std::mutex gate;
  std::vector<std::jthread> trials;
  const std::scoped_lock closed(gate);
  try {
    while (trials.size() < count + for_others) {
      trials.emplace_back([&] { const std::scoped_lock pass(gate); });
    }
    return count;
  } catch (const std::system_error&) {
    return static_cast<unsigned>(trials.size() / 2);
  }
}

/// Lets oneTBB's pool grow for an arena of this many threads, and returns how many it may have. All
/// calls share the pool, and its lowest limit holds, so there is one limit that only ever rises.
unsigned make_room(unsigned threads) {
  constexpr auto parallelism = tbb::global_control::max_allowed_parallelism;
  static std::mutex mutex;
  static unsigned asked = 1;
  static unsigned allowed = 1;
  static std::unique_ptr<tbb::global_control> oversubscription;
  [[maybe_unused]] static const int watches_forks =
      pthread_atfork(nullptr, nullptr, [] { pool_is_lost = true; });
  const std::scoped_lock lock(mutex);
  if (threads > asked) {
    if (allowed == asked) allowed += startable(threads - allowed);
    asked = threads;
    if (allowed > Arena::cores()) {
      oversubscription = std::make_unique<tbb::global_control>(parallelism, allowed);
    }
  }
  return std::min(
      {threads, allowed, static_cast<unsigned>(tbb::global_control::active_value(parallelism))});
}

}  // namespace

struct Arena::State {
  explicit State(unsigned threads) : arena(static_cast<int>(threads)) {}

  /// Entering again from within would lift the running task's isolation. The context is unbound, so
  /// that a caller who cancels oneTBB work of its own cannot leave a loop half done.
  template <class Loop>
  void enter(const Loop& loop) {
    const auto run = [&] {
      tbb::task_group_context context(tbb::task_group_context::isolated);
      handed_over();
      loop(context);
      handed_over();
    };
    current == this ? run() : arena.execute(run);
  }

  [[nodiscard]] auto isolated(const Task& task) {
    return [this, &task](std::size_t i) {
      const State* outer = std::exchange(current, this);
      handed_over();
      tbb::this_task_arena::isolate([&] { task(i); });
      handed_over();
      current = outer;
    };
  }

  /// A pipeline whose last stage is this thread's, which oneTBB's own cannot promise. While that
  /// stage has to wait, this thread works too.
  void relay(std::size_t count, std::size_t width, const Task& work, const Task& finish,
             tbb::task_group_context& context) {
    std::mutex mutex;
    std::condition_variable changed;
    std::vector<bool> is_done(width);
    std::size_t allowed = 0;
    std::size_t started = 0;
    const auto work_on_next = [&](std::unique_lock<std::mutex>& lock) {
      if (started == allowed) return false;
      const std::size_t i = started++;
      lock.unlock();
      isolated(work)(i);
      lock.lock();
      is_done[i % width] = true;
      changed.notify_one();
      return true;
    };
    tbb::task_group helpers(context);
    for (std::size_t i = 0; i < count; ++i) {
      std::unique_lock lock(mutex);
      for (; allowed < std::min(count, i + width); ++allowed) {
        helpers.run([&] {
          handed_over();
          std::unique_lock own(mutex);
          work_on_next(own);
          own.unlock();
          handed_over();
        });
      }
      while (!is_done[i % width]) {
        if (!work_on_next(lock)) changed.wait(lock);
      }
      is_done[i % width] = false;
      lock.unlock();
      isolated(finish)(i);
    }
    helpers.wait();
  }

  /// ThreadSanitizer cannot see how oneTBB orders a loop and its tasks, so it is told.
  void handed_over() {
#ifdef KLCF_THREAD_SANITIZER
    __tsan_acquire(this);
    __tsan_release(this);
#endif
  }

  static inline thread_local const State* current = nullptr;  // Of the task that is running.
  tbb::task_arena arena;
};

Arena::Arena(unsigned threads) : state_(std::make_unique<State>(make_room(threads))) {}

Arena::~Arena() = default;

bool Arena::is_usable() { return !pool_is_lost; }

unsigned Arena::cores() { return static_cast<unsigned>(tbb::info::default_concurrency()); }

std::size_t Arena::seat() {
  return static_cast<std::size_t>(tbb::this_task_arena::current_thread_index());
}

void Arena::spread(std::size_t count, const Task& task) {
  state_->enter([&](tbb::task_group_context& context) {
    tbb::parallel_for(std::size_t{0}, count, state_->isolated(task), tbb::simple_partitioner(),
                      context);
  });
}

void Arena::pipeline(std::size_t count, std::size_t width, const Task& work, const Task& finish) {
  width = std::min(width, count);
  if (finish) {
    return state_->enter(
        [&](auto& context) { state_->relay(count, width, work, finish, context); });
  }
  std::size_t next = 0;
  const auto deal = [&](tbb::flow_control& control) {
    if (next == count) control.stop();
    return next++;
  };
  state_->enter([&](tbb::task_group_context& context) {
    tbb::parallel_pipeline(
        width,
        tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, deal) &
            tbb::make_filter<std::size_t, void>(tbb::filter_mode::parallel, state_->isolated(work)),
        context);
  });
}

void Arena::overlap(const Task& task) {
  state_->enter([&](tbb::task_group_context& context) {
    tbb::task_group beside(context);
    beside.run([&] { state_->isolated(task)(1); });
    state_->isolated(task)(0);
    beside.wait();
  });
}

}  // namespace klcf
