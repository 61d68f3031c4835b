#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/search/probes.hpp"

namespace klcf {

/// As much of a round's windows as a choice of engine needs.
class WindowSample {
 public:
  WindowSample() = default;
  explicit WindowSample(std::span<const Interval> windows)
      : count_(windows.size()), rows_(covered_rows(windows)) {
    const std::size_t taken = std::min(count_, 16 + std::min<std::size_t>(count_ / 256, 112));
    draws_.reserve(taken);
    for (std::size_t i = 0; i < taken; ++i) {
      draws_.push_back({windows[i * count_ / taken].size(),
                        static_cast<double>(count_) / static_cast<double>(taken)});
    }
  }

  WindowSample& operator+=(const WindowSample& more) {
    count_ += more.count_;
    rows_ += more.rows_;
    draws_.insert(draws_.end(), more.draws_.begin(), more.draws_.end());
    return *this;
  }

  [[nodiscard]] std::size_t count() const { return count_; }
  /// The mean distance between the starts of windows that overlap or nearly do.
  [[nodiscard]] double spacing() const {
    return static_cast<double>(rows_) / static_cast<double>(count_);
  }

  /// About the sum over all the windows of a function of their length.
  template <class Function>
  [[nodiscard]] double sum(Function function) const {
    double total = 0;
    for (const auto& [length, weight] : draws_) total += weight * function(length);
    return total;
  }

  /// Calls visit(length, weight) on some windows, each of which stands for that many.
  template <class Visit>
  void for_each(Visit visit) const {
    for (const auto& [length, weight] : draws_) visit(length, weight);
  }

 private:
  struct Draw {
    Position length;
    double weight;  // How many windows it stands for.
  };

  std::size_t count_ = 0;
  std::size_t rows_ = 0;
  std::vector<Draw> draws_;
};

}  // namespace klcf
