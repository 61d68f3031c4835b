// Brute force, written from the definitions. It works on letters, and shares no code with klcf.
#pragma once

#include <string>
#include <vector>

#include "klcf/options.hpp"
#include "klcf/results.hpp"

namespace klcf::test {

using Records = std::vector<std::string>;

struct Problem {
  Records first{};
  Records second{};
  std::size_t k = 0;
  Alphabet alphabet = Alphabet::dna;
  Strands strands = Strands::both;
  bool is_self = false;  ///< The inputs are one genome, and no letter matches in its own place.
};

Genome genome_of(const Records& records, Alphabet alphabet = Alphabet::dna,
                 const std::string& name = "genome");

/// Enough to write the problem down again.
std::string describe(const Problem& problem);

class Reference {
 public:
  explicit Reference(const Problem& problem);

  /// The longest match that starts, or ends, at one position of the first input.
  [[nodiscard]] Match at(std::uint32_t record, Position position, bool suffix = false) const;
  [[nodiscard]] MatchingStatistics statistics(const StatisticsOptions& wanted = {}) const;
  [[nodiscard]] Match longest() const;

 private:
  /// Letters as numbers that are equal exactly where the letters match.
  using Letters = std::vector<int>;

  std::size_t k_;
  bool is_self_;
  std::vector<Letters> first_;
  std::vector<std::vector<Letters>> strands_;  // The second input's records, on each strand.
};

/// The acs distance, as the manual defines it.
double reference_distance(const Problem& problem);

}  // namespace klcf::test
