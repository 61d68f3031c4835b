#include "tests/kernels/round.hpp"

#include <algorithm>

#include "core/exact/search/probes.hpp"
#include "core/exact/search/statistics.hpp"

namespace klcf::test {
namespace {

class EveryMatch : public Goal {
 public:
  [[nodiscard]] Keep keep() const override { return Keep::all; }
  [[nodiscard]] Windows windows(Band /*band*/) const override { return {}; }
  void absorb(std::span<Hit> hits) override {
    for (const Hit& hit : hits) found.insert({hit.start, hit.end, hit.target});
  }

  std::set<std::array<Position, 3>> found;
};

}  // namespace

Round::Round(const Problem& problem, Position shortest)
    : query_(genome_of(problem.first, problem.alphabet)),
      target_(genome_of(problem.second, problem.alphabet).text(), problem.strands),
      pair_{query_.text(), target_.text(), static_cast<Position>(problem.k)},
      shortest_(shortest),
      ceiling_(ceiling_of(pair_.query, pair_.k)),
      windows_(uncovered({}, ceiling_, {0, query_.size()}, {shortest, shortest})) {}

WordIndex Round::make_index() const { return {pair_.target, WordShape(target_), in_order}; }

void Round::queue(const Kernels& kernels, Findings& findings) const {
  for (const std::size_t half : {0, 1}) {
    kernels.queue({pair_, windows_, Interval{0, pair_.target.size()}.part(half, 2)}, findings);
  }
}

void Round::bitslice(const Kernels& kernels, Findings& findings) const {
  const BitPlanes planes(target_, kernels.vector_bytes, shortest_, in_order);
  const Position middle = planes.strip() / 2 / BitPlanes::row_group * BitPlanes::row_group;
  kernels.bitslice({pair_, windows_, {0, middle}}, planes, findings);
  kernels.bitslice({pair_, windows_, {middle, planes.strip()}}, planes, findings);
}

void Round::endings(const Kernels& kernels, Findings& findings) const {
  for (const std::size_t half : {0, 1}) {
    kernels.endings(pair_, Interval{0, query_.size()}.part(half, 2), findings);
  }
}

void Round::seed(const Kernels& kernels, Findings& findings) const {
  look_up(windows_.size(), kernels, findings);
}

void Round::seed_singly(const Kernels& kernels, Findings& findings) const {
  look_up(1, kernels, findings);
}

void Round::look_up(std::size_t sharing, const Kernels& kernels, Findings& findings) const {
  const WordIndex index = make_index();
  const SeedPlans plans(index.shape(), pair_.k, windows_.size());
  LargeVector<Probe> probes;
  for (std::size_t i = 0; i < windows_.size(); i += sharing) {
    std::ranges::copy(plans.probes(std::span(windows_).subspan(i, sharing)), back_inserter(probes));
  }
  const auto middle = probes.begin() + static_cast<std::ptrdiff_t>(probes.size() / 3);
  const std::array<LargeVector<Probe>, 2> parts{{{probes.begin(), middle}, {middle, probes.end()}}};
  const Lookups lookups(pair_.query, parts, plans, index.shape(), in_order);
  Windows crowded;
  LargeVector<Lookup> buffer;
  for (const std::size_t half : {0, 1}) {
    kernels.seed({pair_, index, plans.pieces(), lookups.letters(), lookups.tile(half, 2, buffer)},
                 findings, crowded);
  }
  keep_innermost(crowded);
  kernels.queue({pair_, crowded, {0, pair_.target.size()}}, findings);
}

void Round::anchors(const Kernels& kernels, Findings& findings) const {
  const Interval all{0, query_.size()};
  kernels.anchors({pair_, make_index(), {&all, 1}}, findings);
}

void Round::run(Search search, const Kernels& kernels, Goal& goal) const {
  Findings findings(goal, shortest_);
  (this->*search)(kernels, findings);
  findings.hand_over();
}

std::vector<Position> Round::lengths(Search search, const Kernels& kernels) const {
  StatisticsGoal goal(ceiling_, {0, query_.size()});
  run(search, kernels, goal);
  std::vector<Position> found(query_.size());
  write_prefix_lengths(pair_.query, std::move(goal).steps(), 0, {0, query_.size()}, found);
  for (Position& length : found) length = length < shortest_ ? 0 : length;
  return found;
}

std::set<std::array<Position, 3>> Round::matches(Search search, const Kernels& kernels) const {
  EveryMatch goal;
  run(search, kernels, goal);
  return std::move(goal.found);
}

}  // namespace klcf::test
