// The text formats of results. docs/commands.md describes them.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/pages.hpp"
#include "klcf/distances.hpp"
#include "klcf/results.hpp"

namespace klcf {

void write_match(const Match& match, const Genome& first, const Genome& second,
                 const TextSink& out);

Pages statistics_pages(const MatchingStatistics& statistics, const Genome& query,
                       const Genome& target, bool witness);

/// One line for each run of equal lengths.
Pages bedgraph_pages(const MatchingStatistics& statistics, const Genome& query);

Pages phylip_pages(const DistanceMatrix& matrix);

/// The table of pairs, written as they come.
class DistanceTable {
 public:
  DistanceTable(const std::vector<std::string>& names, const Measure& measure, TextSink out);
  void add(std::size_t first, std::size_t second, const Distance& distance);

 private:
  std::vector<std::string> names_;
  Measure measure_;
  TextSink out_;
  std::string line_;
};

}  // namespace klcf
