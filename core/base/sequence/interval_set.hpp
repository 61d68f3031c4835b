#pragma once

#include <vector>

#include "core/base/system/interval.hpp"

namespace klcf {

/// A union of intervals.
class IntervalSet {
 public:
  /// The first part of an interval that is not in the set, or an empty one at its end.
  [[nodiscard]] Interval first_lacking(Interval wanted) const;
  [[nodiscard]] bool contains(Position p) const { return first_lacking({p, p + 1}).size() == 0; }

  /// Calls visit(part) on the parts of an interval that are not in the set, in order. It may add
  /// to the set.
  template <class Visit>
  void for_each_lacking(Interval wanted, Visit visit) const {
    for (Interval part{}; wanted.start < wanted.end; wanted.start = part.end) {
      part = first_lacking(wanted);
      if (part.size() > 0) visit(part);
    }
  }

  void add(Interval added);

  /// Adds an interval, and calls visit(part) on its parts that were lacking.
  template <class Visit>
  void take(Interval wanted, Visit visit) {
    for_each_lacking(wanted, [&](Interval part) {
      add(part);
      visit(part);
    });
  }

 private:
  /// In order, apart, and in short chunks. So adding one moves little, and seldom allocates.
  std::vector<std::vector<Interval>> chunks_;
};

}  // namespace klcf
