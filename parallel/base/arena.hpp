// The threads of one library call. Only this class knows oneTBB.
//
// Why no call can deadlock, whatever the number of callers and threads:
//
// 1. Each call has an arena of its own, with a seat for the caller. A thread that starts a loop can
//    run every task of it alone, so it never needs another thread to come.
// 2. Each task is isolated: while it waits for a loop, its thread takes tasks of that loop only. So
//    no thread picks up work that waits for something lower on its own stack, and no thread holds
//    the memory of two outer tasks.
// 3. Apart from loops and short locks, a task waits only in Lazy, for a builder that by 1 and 2 is
//    running, and that never waits for a Lazy itself; or in a pipeline, for work that is running.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace klcf {

/// Its functions may nest, and their tasks must not throw.
class Arena {
 public:
  using Task = std::function<void(std::size_t)>;

  /// Has fewer threads if the system would refuse to start that many.
  explicit Arena(unsigned threads);
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena();

  /// False in a process that was forked after an arena was made. It has oneTBB's locks as they were
  /// at that moment, but not the threads that would open them.
  static bool is_usable();
  /// The cores in this process's affinity mask.
  static unsigned cores();
  /// Within a task: a number below `threads` that no other running thread of the arena has.
  static std::size_t seat();

  /// Runs task(0) to task(count - 1).
  void spread(std::size_t count, const Task& task);
  /// Starts work(0) to work(count - 1) in order, with at most `width` under way. If there is a
  /// `finish`, each stays under way until finish(i), and those run in order on this thread.
  void pipeline(std::size_t count, std::size_t width, const Task& work, const Task& finish);
  /// Runs task(0) on this thread, and task(1) beside it.
  void overlap(const Task& task);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace klcf
