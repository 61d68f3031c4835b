#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <optional>

#include "parallel/base/workers.hpp"

namespace klcf {

/// Work that is done once, by the first thread that needs it. Threads that need it meanwhile, of
/// any library call, take tasks from its loops where they stand, without entering its arena. If the
/// work throws, the next of them starts it afresh.
class Once {
 public:
  [[nodiscard]] bool is_done() const { return done_.load(std::memory_order_acquire); }

  /// The work must not wait for a Once itself, and its loops must not nest.
  void run(const Workers& workers, const std::function<void(const ForEach&)>& work);

 private:
  class Loop;
  void share(const Workers& workers, std::size_t count, const Workers::Task& task);

  std::atomic<bool> done_ = false;
  std::mutex mutex_;  // For all below.
  std::condition_variable changed_;
  bool started_ = false;
  Loop* loop_ = nullptr;  // One that may have tasks left.
  unsigned helpers_ = 0;
};

/// A value that is built on first use.
template <class T>
class Lazy {
 public:
  [[nodiscard]] bool is_built() const { return once_.is_done(); }

  /// `build` takes a ForEach for its loops.
  template <class Build>
  const T& get(const Workers& workers, const Build& build) const {
    if (!is_built()) {
      once_.run(workers, [&](const ForEach& for_each) { value_.emplace(build(for_each)); });
    }
    return *value_;  // NOLINT(bugprone-unchecked-optional-access): built above.
  }

  /// For a `build` that has no loops.
  template <class Build>
  const T& get(const Build& build) const {
    if (!is_built()) get(Workers(1), [&](const ForEach&) { return build(); });
    return *value_;  // NOLINT(bugprone-unchecked-optional-access): built above.
  }

 private:
  mutable Once once_;
  mutable std::optional<T> value_;
};

}  // namespace klcf
