#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>

#include "core/search/goal.hpp"
#include "core/system/for_each.hpp"

namespace klcf {

/// The threads of one library call: a oneTBB arena, which pairs, chunks and tiles all share. It is
/// set up on first need, so a small job never pays for it.
class Workers {
 public:
  /// 0: the cores that this process may use.
  explicit Workers(unsigned threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  static unsigned available();
  [[nodiscard]] unsigned count() const { return count_; }

  /// Runs task(0) to task(count - 1). Calls may nest; a thread that waits helps only with the inner
  /// tasks, so it never holds the memory of two outer ones.
  template <class Task>
  void for_each(std::size_t count, const Task& task) const {
    if (count > 1 && count_ > 1) {
      spread(count, task);
    } else {
      for (std::size_t i = 0; i < count; ++i) task(i);
    }
  }

  /// Like for_each, but starts the tasks in order, with at most `width` of them under way.
  void in_turn(std::size_t count, std::size_t width,
               const std::function<void(std::size_t)>& task) const;

  /// Runs tiles, each adding to the findings of its thread, and reduces those into the goal.
  void collect(Goal& goal, Position shortest, std::size_t tiles,
               const std::function<void(std::size_t, Findings&)>& tile) const;

  [[nodiscard]] ForEach as_for_each() const {
    return [this](std::size_t count, const auto& task) { for_each(count, task); };
  }

 private:
  struct Arena;
  void execute(const std::function<void()>& work) const;
  void spread(std::size_t count, const std::function<void(std::size_t)>& task) const;

  unsigned count_;
  mutable std::once_flag started_;
  mutable std::unique_ptr<Arena> arena_;
};

}  // namespace klcf
