#pragma once

#include <atomic>
#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "klcf/options.hpp"

namespace klcf {

/// Speaks to a caller's Observer on behalf of many threads.
class Reporter {
 public:
  explicit Reporter(const Observer& observer) : observer_(observer) {}

  /// Adds to the share that is done. Throws Cancelled if the caller wants to stop.
  void advance(double share);
  /// The same for work that took no time, since a store had it.
  void spare(double share);
  void finish();

  /// A run above this many seconds is announced.
  static constexpr double long_run = 60;
  [[nodiscard]] bool wants_forecast() const { return observer_.warning && !has_forecast_; }
  /// Warns, once, if a run is long, and names the `cheaper` ways.
  void forecast(double seconds, std::string_view cheaper);
  /// Makes the forecast from the pace of the work from now on. No task may be running.
  void forecast_by_pace(std::string cheaper);

  void warn(std::string_view message);
  void note(std::string_view message);
  [[nodiscard]] bool wants_notes() const { return static_cast<bool>(observer_.note); }

 private:
  using Clock = std::chrono::steady_clock;
  void watch_pace(double done);

  const Observer& observer_;
  std::mutex mutex_;
  std::atomic<double> done_ = 0;
  double shown_ = 0;
  std::atomic<bool> has_forecast_ = false;
  std::atomic<bool> watches_pace_ = false;
  std::string cheaper_;
  std::atomic<Clock::time_point> next_look_{};
  std::optional<std::pair<Clock::time_point, double>> last_look_;  // With the share done.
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
  void spared() const { reporter_->spare(share_); }

 private:
  Reporter* reporter_;
  double share_;
};

}  // namespace klcf
