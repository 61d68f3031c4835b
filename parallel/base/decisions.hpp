#pragma once

#include <array>
#include <cstddef>
#include <mutex>

#include "core/base/strings/option_names.hpp"
#include "klcf/options.hpp"
#include "parallel/base/meter.hpp"

namespace klcf {

/// A tally of the engine choices, for Observer::note.
class Decisions {
 public:
  struct Choice {
    std::size_t windows = 0;
    double cost = 0;  ///< Expected, in nanoseconds.
    /// That of the best other engine, or 0 where there was no choice.
    double rival_cost = 0;
  };

  void record(Engine engine, const Choice& choice);
  void record_anchors(std::size_t positions);
  void explain(Reporter& reporter) const;

 private:
  std::mutex mutex_;
  std::array<Choice, names_of<Engine>.size()> totals_{};
  std::size_t anchored_ = 0;
};

}  // namespace klcf
