#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/exact/search/probes.hpp"

namespace klcf {

/// As much of a round's windows as a choice of engine needs.
class WindowSample {
 public:
  /// A window this long is beside a true match, and its pieces are cheap to look up.
  static constexpr Position long_window = 126;

  WindowSample() = default;
  explicit WindowSample(std::span<const Interval> windows)
      : count_(windows.size()), rows_(covered_rows(windows)) {
    Position covered_end = 0;
    for (const Interval window : windows) {
      if (window.size() >= long_window) continue;
      ++short_count_;
      short_rows_ += window.end - std::clamp(covered_end, window.start, window.end);
      covered_end = window.end;
    }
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
    short_count_ += more.short_count_;
    short_rows_ += more.short_rows_;
    draws_.insert(draws_.end(), more.draws_.begin(), more.draws_.end());
    return *this;
  }

  [[nodiscard]] std::size_t count() const { return count_; }
  /// The mean distance between the starts of windows that overlap or nearly do.
  [[nodiscard]] double spacing() const {
    return static_cast<double>(rows_) / static_cast<double>(count_);
  }

  /// The same of those that are not long. A few long ones cover most of the rows.
  [[nodiscard]] double short_spacing() const {
    return static_cast<double>(short_rows_ + 1) / static_cast<double>(short_count_ + 1);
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
  std::size_t short_count_ = 0;
  std::size_t short_rows_ = 0;
  std::vector<Draw> draws_;
};

}  // namespace klcf
