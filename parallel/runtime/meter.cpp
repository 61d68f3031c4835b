#include "parallel/runtime/meter.hpp"

#include <algorithm>

#include "klcf/error.hpp"

namespace klcf {

void Reporter::advance(double share) {
  if (observer_.cancelled && observer_.cancelled()) throw Cancelled();
  if (!observer_.progress || share == 0) return;
  const double done = std::min(done_.fetch_add(share) + share, 1.0);
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (lock && done > shown_) observer_.progress(shown_ = done);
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
