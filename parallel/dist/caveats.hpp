#pragma once

#include "core/base/strings/names.hpp"
#include "core/dist/tally.hpp"
#include "core/storage/store/run.hpp"
#include "parallel/base/meter.hpp"

namespace klcf {

/// The pairs of a run whose values are undefined or may mislead. Each kind gets one warning.
class Caveats {
 public:
  explicit Caveats(const Run& run) : run_(run) {}

  void note_undefined(MemberPair pair) { add(undefined_, pair); }
  /// Looks at a pair of dist.
  void note(MemberPair pair, const Direction& first, const Direction& second,
            const Distance& distance);
  void report(Reporter& reporter) const;

 private:
  void add(Some& pairs, MemberPair pair) const;

  const Run& run_;
  Some undefined_{5, "; "};
  Some limited_{3, "; "};
};

}  // namespace klcf
