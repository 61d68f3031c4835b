#include "parallel/exact/one_pass.hpp"

#include "core/exact/search/costs.hpp"
#include "kernels/exact/pass/pass_kernels.hpp"
#include "parallel/exact/parts.hpp"

namespace klcf {
namespace {

/// Runs the tiles at once only if the pass is ready for that.
void for_each_tile(const Pass& pass, std::size_t tiles, const Workers& workers, const Meter& meter,
                   const Workers::Task& tile) {
  const auto run = [&](std::size_t t) {
    tile(t);
    meter.one_of(tiles).done();
  };
  pass.shared ? workers.for_each(tiles, run) : workers.in_turn(tiles, 1, run);
}

void sweep_in_tiles(Pass& pass, const PreparedTarget& target, std::size_t wanted,
                    const Workers& workers, const Meter& meter) {
  if (pass.pair.query.size() < pass.length) return meter.done();
  const BitPlanes& planes = target.planes(workers);
  const Position windows = pass.pair.query.size() - pass.length + 1;
  const Interval blocks{0, static_cast<Position>(divide_up(windows, SweepTile::block_rows))};
  const std::size_t bands = std::min<std::size_t>(wanted, blocks.size());
  const std::size_t columns = std::min<std::size_t>(divide_up(wanted, bands), planes.strip());
  for_each_tile(pass, bands * columns, workers, meter, [&](std::size_t t) {
    target.kernels().pass->sweep(pass, {planes, blocks.part(t / columns, bands),
                                        Interval{0, planes.strip()}.part(t % columns, columns)});
  });
}

void join_in_tiles(Pass& pass, const PreparedTarget& target, const PassPlan& plan,
                   const Workers& workers, const Meter& meter) {
  const BasePlanes ours(pass.pair.query, 0, workers.as_for_each());
  const BasePlanes& theirs = target.base_planes(workers);
  const std::size_t prefixes = std::size_t{1} << 2 * plan.prefix_letters;
  for_each_tile(pass, plan.family->seeds.size() * prefixes, workers, meter, [&](std::size_t t) {
    target.kernels().pass->join(pass, {ours, theirs, *plan.family, t / prefixes,
                                       plan.prefix_letters, static_cast<Position>(t % prefixes)});
  });
}

/// Enough for several times what chance gives, and for about as long as the plan expects in all.
std::int64_t leads_allowed(const PassPlan& plan, const PreparedTarget& target) {
  const double patience = target.pass_engine() == Engine::automatic ? 0 : 1e7;
  return static_cast<std::int64_t>(8 * plan.leads + plan.choice.cost / costs::pass_lead.cached +
                                   patience);
}

}  // namespace

std::unique_ptr<Pass> run_pass(const Text& query, const PreparedTarget& target,
                               const PassPlan& plan, Ways ways, Call& call, unsigned threads,
                               const Meter& meter) {
  const ForEach for_each = call.workers.as_for_each();
  auto pass = std::make_unique<Pass>(target.pair_with(query),
                                     Pass::Setup{.length = plan.length,
                                                 .from_planes = plan.family != nullptr,
                                                 .both_ways = ways == Ways::both,
                                                 .shared = threads > 1,
                                                 .leads = leads_allowed(plan, target)},
                                     for_each);
  if (plan.family != nullptr) {
    join_in_tiles(*pass, target, plan, call.workers, meter);
  } else {
    sweep_in_tiles(*pass, target, tiles_for(plan.choice.cost, threads), call.workers, meter);
  }
  if (pass->gave_up()) {
    call.reporter.note("a pass met too many repeats, and left its pair to rounds of windows");
    return nullptr;
  }
  if (call.reporter.wants_notes()) call.decisions.record(plan.engine(), plan.choice);
  pass->of_query.close(query.size(), for_each);
  if (pass->of_target) pass->of_target->close(target.target().strand_size(), for_each);
  return pass;
}

}  // namespace klcf
