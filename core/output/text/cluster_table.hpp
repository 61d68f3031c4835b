#pragma once

#include <deque>

#include "core/output/text/columns.hpp"
#include "klcf/surveillance.hpp"

namespace klcf {

/// The columns of --clusters, whose rows are the genomes. It and the clusters must outlive them.
class ClusterTable {
 public:
  explicit ClusterTable(const SnpClusters& clusters);
  ClusterTable(const ClusterTable&) = delete;
  ClusterTable& operator=(const ClusterTable&) = delete;

  [[nodiscard]] const Schema<std::size_t>& columns() const { return columns_; }

 private:
  std::deque<std::string> texts_;
  Schema<std::size_t> columns_;
};

}  // namespace klcf
