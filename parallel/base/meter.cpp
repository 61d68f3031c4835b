#include "parallel/base/meter.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/base/strings/numbers.hpp"
#include "klcf/error.hpp"

namespace klcf {

void Reporter::advance(double share) {
  if (observer_.cancelled && observer_.cancelled()) throw Cancelled();
  if (share == 0 && watches_pace_) watch_pace(done_);
  if (share == 0 || !(observer_.progress || watches_pace_)) return;
  const double done = std::min(done_.fetch_add(share) + share, 1.0);
  if (watches_pace_) watch_pace(done);
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (lock && observer_.progress && done > shown_) observer_.progress(shown_ = done);
}

void Reporter::spare(double share) {
  std::unique_lock lock(mutex_);
  if (last_look_) last_look_->second += share;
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

/// A run can slow down at any point, as at a repeat, so it is looked at again and again.
void Reporter::watch_pace(double done) {
  using namespace std::chrono_literals;
  const Clock::time_point now = Clock::now();
  if (now < next_look_.load(std::memory_order_relaxed)) return;
  std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock) return;
  const auto [then, done_then] = last_look_.value_or(std::pair(now, done));
  const double seconds = std::chrono::duration<double>(now - then).count();
  constexpr double patience = 15;  // Seconds. A step such as building an index reports nothing.
  const bool has_moved = done > done_then;
  next_look_ = now + (has_moved ? 10s : 3s);
  if (!last_look_ || has_moved) last_look_ = {now, done};
  if (!has_moved && seconds < patience) return;
  lock.unlock();
  if (has_moved) {
    forecast(seconds * (1 - done) / (done - done_then), cheaper_);
  } else if (!has_forecast_.exchange(true)) {
    warn(fmt::format("this run is slow, and its end cannot be told; cheaper: {}", cheaper_));
  }
  if (has_forecast_) watches_pace_ = false;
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
