#pragma once

#include "parallel/base/decisions.hpp"
#include "parallel/base/meter.hpp"
#include "parallel/base/workers.hpp"

namespace klcf {

/// What lasts for one library call.
struct Call {
  explicit Call(const Options& options) : Call(options.threads, options.observer) {}
  Call(unsigned threads, const Observer& observer) : workers(threads), reporter(observer) {}

  /// Ends the progress report, and says which engines did the work.
  void finish() {
    reporter.finish();
    if (reporter.wants_notes()) decisions.explain(reporter);
  }

  Workers workers;
  Reporter reporter;
  Decisions decisions;
};

}  // namespace klcf
