#pragma once

#include "parallel/exact/prepared_target.hpp"

namespace klcf {

/// What the engines are expected to take for one query against one target, in nanoseconds on one
/// core.
class CostModel {
 public:
  /// `positions` is how many query positions need an answer, and `spacing` how far apart they are.
  CostModel(const PreparedTarget& target, double positions, double spacing);

  /// Whether the options and the memory allow a vector engine. Asking for `seed` leaves the scans
  /// open, for the windows that an index cannot help with.
  [[nodiscard]] bool may_use(Engine engine) const;
  /// Whether scans are expected to be bit-sliced.
  [[nodiscard]] bool slices() const { return slices_; }

  /// This query's share of building each structure, or 0 once it is built.
  [[nodiscard]] double planes_cost() const;
  [[nodiscard]] double index_cost() const;
  /// A structure must pay for itself within this query, whose other chunks are taken to be alike.
  [[nodiscard]] double share_of_round(double cost) const;

  /// Following one lead.
  [[nodiscard]] double lead() const { return lead_; }
  /// One query position against the whole target, in each kernel.
  [[nodiscard]] double queue_row() const;
  [[nodiscard]] double bitslice_step() const;
  [[nodiscard]] double endings_row() const;
  /// A position that only chance matches takes a round and a half, and a few leads.
  [[nodiscard]] double ladder_row() const;

  /// One of many windows that start `spacing` apart. A scan pays for each row under a probe, and
  /// long windows share their probes.
  [[nodiscard]] double scan_window(Position length, double spacing) const;
  [[nodiscard]] double seed_window(Position length, double spacing, double windows) const;

 private:
  const PreparedTarget& target_;
  double positions_;
  double spacing_;
  double lead_;
  bool slices_;
};

}  // namespace klcf
