#pragma once

#include <atomic>
#include <optional>

#include <oneapi/tbb/collaborative_call_once.h>

namespace klcf {

/// A value that is built on first use. Threads that ask meanwhile help with its parallel loops.
template <class T>
class Lazy {
 public:
  [[nodiscard]] bool is_built() const { return built_.load(std::memory_order_acquire); }

  template <class Build>
  const T& get(const Build& build) const {
    if (!is_built()) {
      tbb::collaborative_call_once(once_, [&] {
        value_.emplace(build());
        built_.store(true, std::memory_order_release);
      });
    }
    return *value_;  // NOLINT(bugprone-unchecked-optional-access): built above.
  }

 private:
  mutable tbb::collaborative_once_flag once_;
  mutable std::optional<T> value_;
  mutable std::atomic<bool> built_ = false;
};

}  // namespace klcf
