#pragma once

#include <atomic>
#include <mutex>
#include <string_view>

#include "klcf/options.hpp"

namespace klcf {

/// Speaks to a caller's Observer on behalf of many threads.
class Reporter {
 public:
  explicit Reporter(const Observer& observer) : observer_(observer) {}

  /// Adds to the share that is done. Throws Cancelled if the caller wants to stop.
  void advance(double share);
  void finish();
  void warn(std::string_view message);
  void note(std::string_view message);
  [[nodiscard]] bool wants_notes() const { return static_cast<bool>(observer_.note); }

 private:
  const Observer& observer_;
  std::mutex mutex_;
  std::atomic<double> done_ = 0;
  double shown_ = 0;
};

/// Some share of a call's work.
class Meter {
 public:
  explicit Meter(Reporter& reporter, double share = 1) : reporter_(&reporter), share_(share) {}

  [[nodiscard]] Meter part(double fraction) const { return Meter(*reporter_, share_ * fraction); }
  [[nodiscard]] Meter one_of(std::size_t parts) const {
    return part(1 / static_cast<double>(parts));
  }
  /// Reports this share as done. Throws Cancelled if the caller wants to stop.
  void done() const { reporter_->advance(share_); }

 private:
  Reporter* reporter_;
  double share_;
};

}  // namespace klcf
