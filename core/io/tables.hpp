// The text formats of results. docs/commands.md describes them.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/pages.hpp"
#include "klcf/distances.hpp"
#include "klcf/identity.hpp"
#include "klcf/patterns.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// The rows of lcf and of matches.
class MatchTable {
 public:
  enum Kind : std::uint8_t { tsv, paf };

  MatchTable(const Genome& first, const Genome& second, Kind kind, TextSink out);
  void add(const Match& match);

 private:
  struct Side {
    const Genome& genome;
    std::vector<std::string> names{};
  };

  std::array<Side, 2> sides_;
  Kind kind_;
  TextSink out_;
  std::string line_;
};

/// The rows of find.
class SiteTable {
 public:
  enum Kind : std::uint8_t { tsv, bed, summary };

  SiteTable(const std::vector<Pattern>& patterns, Kind kind, TextSink out);
  void add(const Site& site);
  void add(const SiteCount& count);

 private:
  /// Made safe once for a run of rows.
  struct Name {
    std::string given;
    std::string safe;
  };
  const std::string& safe(Name& last, std::string_view name) const;

  Kind kind_;
  TextSink out_;
  std::vector<std::string> patterns_;
  Name genome_;
  Name record_;
  std::string line_;
};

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
