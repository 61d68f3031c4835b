#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>

#include "core/base/strings/pages.hpp"
#include "core/base/system/for_each.hpp"
#include "core/exact/search/goal.hpp"
#include "parallel/base/arena.hpp"

namespace klcf {

/// The loops of one library call. They may nest. The threads are set up on first need, so a small
/// job never pays for them.
///
/// The first exception of any task fails the call: no further task of any loop starts, and every
/// loop throws that exception.
class Workers {
 public:
  using Task = Arena::Task;

  /// 0: the cores that this process may use. There may be fewer than asked for.
  explicit Workers(unsigned threads);

  static unsigned available();
  [[nodiscard]] unsigned count() const { return count_; }

  /// Runs task(0) to task(count - 1).
  template <class Function>
  void for_each(std::size_t count, const Function& task) const {
    if (count > 1 && count_ > 1) return spread(count, task);
    for (std::size_t i = 0; i < count; ++i) {
      check();
      task(i);
    }
  }

  /// Like for_each, but starts the tasks in order, with at most `width` of them under way. Any
  /// `finish` follows each task, in order and on this thread, and counts as part of it.
  void in_turn(std::size_t count, std::size_t width, const Task& task,
               const Task& finish = {}) const;

  /// Runs `here` on this thread, and `beside` meanwhile or afterwards.
  void overlap(const std::function<void()>& here, const std::function<void()>& beside) const;

  /// Runs tiles, each adding to the findings of its thread, and reduces those into the receiver.
  void collect(Receiver& receiver, Position shortest, std::size_t tiles,
               const std::function<void(std::size_t, Findings&)>& tile) const;

  /// Formats some pages while earlier ones are written.
  void print(const Pages& pages, const TextSink& out) const;

  [[nodiscard]] ForEach as_for_each() const {
    return [this](std::size_t count, const auto& task) { for_each(count, task); };
  }

  /// Throws if the call has failed. A long task should ask now and then.
  void check() const {
    if (failed_.load(std::memory_order_acquire)) std::rethrow_exception(failure_);
  }

 private:
  [[nodiscard]] Task guarded(const Task& task) const;
  [[nodiscard]] Arena& arena() const;
  void spread(std::size_t count, const Task& task) const;

  unsigned count_;
  mutable std::optional<Arena> arena_;  // Made by the caller, before any task runs.
  mutable std::mutex mutex_;
  mutable std::exception_ptr failure_;
  mutable std::atomic<bool> failed_ = false;
};

}  // namespace klcf
