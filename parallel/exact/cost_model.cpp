#include "parallel/exact/cost_model.hpp"

#include <algorithm>
#include <bit>

#include "core/base/system/machine.hpp"
#include "core/exact/search/costs.hpp"

namespace klcf {

CostModel::CostModel(const PreparedTarget& target, double positions, double spacing)
    : target_(target),
      positions_(positions),
      spacing_(spacing),
      lead_(costs::scan_lead.at(target.shape().is_cached())),
      slices_(may_use(Engine::bitslice) &&
              (!may_use(Engine::queue) ||
               planes_cost() + positions * bitslice_step() < positions * queue_row())) {}

bool CostModel::may_use(Engine engine) const {
  const Engine asked = target_.engine();
  const bool any_scan = asked == Engine::automatic || asked == Engine::seed;
  const bool counters_fit = target_.scan_cap() <= BitPlanes::max_probe;
  if (engine == Engine::bitslice) {
    return counters_fit &&
           (asked == engine || (any_scan && target_.plane_bytes() < memory_limit() / 4));
  }
  if (engine == Engine::queue) return asked != Engine::bitslice || !counters_fit;
  return any_scan;
}

double CostModel::queue_row() const {
  const Kernels& kernels = target_.kernels();
  const QueueCosts row(target_.k(), target_.text().size(), kernels.vector_bytes);
  return target_.k() <= kernels.max_register_k ? std::min(row.registers, row.rings) : row.rings;
}

double CostModel::bitslice_step() const {
  const auto digits = static_cast<double>(std::bit_width(target_.scan_cap()));
  const Position strip =
      BitPlanes::strip_for(target_.text().size(), target_.kernels().vector_bytes);
  const double per_digit = target_.kernels().isa == Isa::avx512 ? 2 : 3;
  return costs::bitslice_row + strip * (per_digit * digits + 5) * costs::vector_operation;
}

double CostModel::planes_cost() const {
  if (target_.has_planes()) return 0;
  const double cost = costs::planes_letter * target_.text().size() +
                      costs::planes_byte * static_cast<double>(target_.plane_bytes());
  return (costs::planes + cost) / target_.queries();
}

double CostModel::index_cost() const {
  if (target_.has_index()) return 0;
  const WordShape& shape = target_.shape();
  const double slice = costs::index + costs::index_entry.at(shape.is_cached()) * shape.size;
  return shape.layout.slices == 1 ? slice / target_.queries() : slice * shape.layout.slices;
}

double CostModel::share_of_round(double cost) const {
  return cost / (1.3 + positions_ / (1 << 18));
}

double CostModel::scan_window(Position length, double spacing) const {
  const double probe = std::min(length, target_.scan_cap());
  const double apart = spacing + (length - probe);
  const double per_probe = slices_ ? bitslice_step() * std::min(apart, probe / 3 + 2)
                                   : queue_row() * std::min(apart, probe);
  const double chance_leads = length <= target_.scan_cap() ? 0 : 0.02;
  return (per_probe + chance_leads * lead_) * spacing / apart;
}

double CostModel::seed_window(Position length, double spacing, double windows) const {
  return target_.shape().layout.slices *
         target_.plans(static_cast<std::size_t>(windows)).cheapest(length, spacing).first;
}

double CostModel::endings_row() const { return costs::endings_row + 1.3 * queue_row(); }

double CostModel::ladder_row() const {
  return costs::rounds_for_chance * scan_window(target_.scan_cap(), spacing_) + 4 * lead_ +
         (slices_ ? planes_cost() / positions_ : 0);
}

}  // namespace klcf
