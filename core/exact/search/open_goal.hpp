#pragma once

#include <functional>
#include <utility>

#include "core/exact/search/goal.hpp"

namespace klcf {

/// Wants every match of its windows, however many there are. It is proved in one round.
class OpenGoal : public Goal {
 public:
  /// `use` may get a match more than once, and some that contain no window.
  OpenGoal(std::function<Windows(Band)> windows, Position longest_window,
           std::function<void(std::span<const Hit>)> use)
      : windows_(std::move(windows)), longest_window_(longest_window), use_(std::move(use)) {}

  [[nodiscard]] Keep keep() const override { return Keep::all; }
  [[nodiscard]] Position longest_window() const override { return longest_window_; }
  [[nodiscard]] Windows windows(Band band) const override { return windows_(band); }

 private:
  void absorb(std::span<Hit> hits) override { use_(hits); }

  std::function<Windows(Band)> windows_;
  Position longest_window_;
  std::function<void(std::span<const Hit>)> use_;
};

}  // namespace klcf
