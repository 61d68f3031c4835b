#pragma once

#include <functional>

#include "core/exact/search/goal.hpp"

namespace klcf {

/// Measures stretches: on one diagonal, the windows of one length with at most k mismatches that
/// overlap or touch. A stretch is known by its first window, so no list of them is needed.
class StretchRuler {
 public:
  StretchRuler(const Pair& pair, Position length) : pair_(pair), length_(length) {}

  /// Whether a stretch starts with the window that has query letter `start` opposite `target`,
  /// given that this window matches.
  [[nodiscard]] bool is_first(Position start, Position target) const;

  struct Extent {
    Position length;
    Position mismatches;
  };
  /// Of the stretch that starts there.
  [[nodiscard]] Extent measure(Position start, Position target) const;

  /// Where k is at least the length, every window matches. This then lists the first of each
  /// diagonal, for some starts.
  void for_each_diagonal(Interval starts, const std::function<void(const Hit&)>& visit) const;

 private:
  Pair pair_;
  Position length_;
};

}  // namespace klcf
