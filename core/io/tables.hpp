// The text formats of results. docs/commands.md describes them.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "klcf/distances.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// Takes text a line or so at a time.
using TextSink = std::function<void(std::string_view)>;

void write_match(const Match& match, const Genome& first, const Genome& second,
                 const TextSink& out);

void write_statistics(const MatchingStatistics& statistics, const Genome& query,
                      const Genome& target, bool witness, const TextSink& out);

/// One line for each run of equal lengths.
void write_bedgraph(const MatchingStatistics& statistics, const Genome& query, const TextSink& out);

void write_phylip(const DistanceMatrix& matrix, const TextSink& out);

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
