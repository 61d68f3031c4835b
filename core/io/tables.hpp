// The text formats of results. docs/commands.md describes them.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/pages.hpp"
#include "klcf/distances.hpp"
#include "klcf/identity.hpp"
#include "klcf/results.hpp"

namespace klcf {

void write_match(const Match& match, const Genome& first, const Genome& second,
                 const TextSink& out);

Pages statistics_pages(const MatchingStatistics& statistics, const Genome& query,
                       const Genome& target, bool witness);

/// One line for each run of equal lengths.
Pages bedgraph_pages(const MatchingStatistics& statistics, const Genome& query);

Pages phylip_pages(const DistanceMatrix& matrix);

/// A table whose rows start with two genomes' names, written as they come.
class PairRows {
 protected:
  PairRows(const std::vector<std::string>& names, TextSink out);

  std::string& start_row(std::size_t first, std::size_t second);

  TextSink out_;

 private:
  std::vector<std::string> names_;
  std::string line_;
};

class DistanceTable : PairRows {
 public:
  DistanceTable(const std::vector<std::string>& names, const Measure& measure, TextSink out);
  void add(std::size_t first, std::size_t second, const Distance& distance);

 private:
  Measure measure_;
};

class IdentityTable : PairRows {
 public:
  enum Kind : std::uint8_t { pairs, clusters };

  IdentityTable(const std::vector<std::string>& names, Kind kind, TextSink out);
  void add(std::size_t first, std::size_t second, const Identity& identity);

 private:
  Kind kind_;
};

}  // namespace klcf
