#include "parallel/base/decisions.hpp"

#include <fmt/format.h>

namespace klcf {

void Decisions::record(Engine engine, const Choice& choice) {
  const std::scoped_lock lock(mutex_);
  Choice& total = totals_.at(static_cast<std::size_t>(engine));
  total.windows += choice.windows;
  total.cost += choice.cost;
  total.rival_cost += choice.rival_cost;
}

void Decisions::record_anchors(std::size_t positions) {
  const std::scoped_lock lock(mutex_);
  anchored_ += positions;
}

void Decisions::explain(Reporter& reporter) const {
  if (anchored_ > 0) {
    reporter.note(fmt::format("seeded the bound from a word index, over {} positions", anchored_));
  }
  bool any = false;
  for (std::size_t i = 0; i < totals_.size(); ++i) {
    const Choice& total = totals_[i];
    if (total.windows == 0) continue;
    any = true;
    const std::string why =
        total.rival_cost == 0
            ? std::string("as asked")
            : fmt::format("expected to take {:.3g} ms against {:.3g} ms for the next best engine",
                          total.cost / 1e6, total.rival_cost / 1e6);
    reporter.note(fmt::format("engine {}: {} windows, {}", name_of(static_cast<Engine>(i)),
                              total.windows, why));
  }
  if (!any) reporter.note("engine: none was needed, since nothing was left to prove");
}

}  // namespace klcf
