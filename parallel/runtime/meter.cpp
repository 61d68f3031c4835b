#include "parallel/runtime/meter.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/io/numbers.hpp"
#include "klcf/error.hpp"

namespace klcf {

void Reporter::advance(double share) {
  if (observer_.cancelled && observer_.cancelled()) throw Cancelled();
  if (share == 0 || !(observer_.progress || watches_pace_)) return;
  const double done = std::min(done_.fetch_add(share) + share, 1.0);
  if (watches_pace_) watch_pace(done);
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (lock && observer_.progress && done > shown_) observer_.progress(shown_ = done);
}

void Reporter::spare(double share) {
  std::unique_lock lock(mutex_);
  if (first_report_) first_report_->second += share;
  lock.unlock();
  advance(share);
}

void Reporter::forecast(double seconds, std::string_view cheaper) {
  if (seconds <= long_run || has_forecast_.exchange(true)) return;
  warn(fmt::format("this run may take about {}; cheaper: {}", format_duration(seconds), cheaper));
}

void Reporter::forecast_by_pace(std::string cheaper) {
  cheaper_ = std::move(cheaper);
  watches_pace_ = wants_forecast();
}

void Reporter::watch_pace(double done) {
  constexpr double watched_seconds = 3;
  std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock) return;
  const auto [start, done_then] =
      first_report_ ? *first_report_ : first_report_.emplace(Clock::now(), done);
  const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
  if (seconds < watched_seconds || done <= done_then || !watches_pace_.exchange(false)) return;
  lock.unlock();
  forecast(seconds * (1 - done) / (done - done_then), cheaper_);
}

void Reporter::finish() {
  const std::scoped_lock lock(mutex_);
  if (observer_.progress) observer_.progress(shown_ = 1);
}

void Reporter::warn(std::string_view message) {
  const std::scoped_lock lock(mutex_);
  if (observer_.warning) observer_.warning(message);
}

void Reporter::note(std::string_view message) {
  const std::scoped_lock lock(mutex_);
  if (observer_.note) observer_.note(message);
}

}  // namespace klcf
